// Package api is the HTTP service: the routes, the web page and Swagger UI.
//
// The lines that start with @, here and on the handlers, are the source of the
// spec in package openapi.
//
//	@title						jpserve
//	@version					1
//	@description				Japanese text in, pronunciation out: phonemes, kana, pitch accent and furigana.
//	@description				Errors are problem details (RFC 9457). Offsets count Unicode code points of the text as it was sent.
//	@license.name				MIT
//
//	@tag.name					Conversion
//	@tag.description			Text to pronunciation
//	@tag.name					Dictionaries
//	@tag.description			What is loaded, and what it holds
//	@tag.name					User dictionary
//	@tag.description			VOICEVOX's routes, for a service started with --user-dict
//	@tag.name					Operations
//	@tag.description			Probes and metrics
//
//	@securityDefinitions.apikey	Bearer
//	@in							header
//	@name						Authorization
//	@description				"Bearer ", then the token. Needed only if the service was given one.
package api
