package api

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/go-chi/chi/v5"
	swaggerFiles "github.com/swaggo/files/v2"

	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/openapi"
)

//go:embed web
var web embed.FS

// The pages may load and call nothing but this service. Swagger UI styles its
// elements inline.
const (
	pagePolicy = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; style-src 'self'"
	docsPolicy = pagePolicy + " 'unsafe-inline'"
)

// mediaTypes does not come from package mime, which on Windows asks the registry.
var mediaTypes = map[string]string{
	".css":  "text/css; charset=utf-8",
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".json": "application/json",
	".svg":  "image/svg+xml",
}

var swaggerAssets = []string{"swagger-ui.css", "swagger-ui-bundle.js"}

func servePage(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Security-Policy", pagePolicy)
	serveContent(w, r, "index.html", page())
}

//go:embed web/index.html
var pageSource string

// page is the page with a menu for each option, where a comment names it or else with
// the others. Names and values need no escaping.
var page = sync.OnceValue(func() string {
	var menus strings.Builder
	source := pageSource
	for _, c := range option.All {
		values := c.Values
		if c.Varies { // the page does not send a menu's first choice
			values = append([]string{"auto"}, values...)
		}
		menu := fmt.Sprintf(`<label>%s <select id="%s"><option>%s</select></label>`, c.Field, c.Name(), strings.Join(values, "<option>"))
		if place := "<!-- " + c.Name() + " -->"; strings.Contains(source, place) {
			source = strings.Replace(source, place, menu, 1)
		} else {
			menus.WriteString(menu)
		}
	}
	return strings.Replace(source, "<!-- menus -->", menus.String(), 1)
})

func servePageAsset(w http.ResponseWriter, r *http.Request) {
	serveFile(w, r, web, "web/assets/"+chi.URLParam(r, "file"))
}

func serveDocs(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Security-Policy", docsPolicy)
	serveFile(w, r, web, "web/docs.html")
}

// redirectToDocs keeps the location relative, which http.Redirect would not:
// a proxy may have taken a prefix off the path.
func redirectToDocs(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Location", "../docs")
	w.WriteHeader(http.StatusFound)
}

func serveDocsAsset(w http.ResponseWriter, r *http.Request) {
	if name := chi.URLParam(r, "file"); slices.Contains(swaggerAssets, name) {
		serveFile(w, r, swaggerFiles.FS, name)
		return
	}
	notFound(w, r)
}

func serveSpec(w http.ResponseWriter, r *http.Request) {
	serveContent(w, r, "openapi.json", openapi.JSON())
}

func serveFile(w http.ResponseWriter, r *http.Request, files fs.FS, name string) {
	content, err := fs.ReadFile(files, name)
	if err != nil {
		notFound(w, r)
		return
	}
	serveContent(w, r, name, string(content))
}

// entityTags maps the name of each embedded file that has been served to its tag.
var entityTags sync.Map

// serveContent has browsers ask again each time, so that an upgrade shows at once.
func serveContent(w http.ResponseWriter, r *http.Request, name, content string) {
	tag, ok := entityTags.Load(name)
	if !ok {
		sum := sha256.Sum256([]byte(content))
		tag = `W/"` + hex.EncodeToString(sum[:12]) + `"`
		entityTags.Store(name, tag)
	}
	h := w.Header()
	h.Set("Content-Type", mediaTypes[path.Ext(name)])
	h.Set("Cache-Control", "no-cache")
	h.Set("ETag", tag.(string))
	http.ServeContent(w, r, name, time.Time{}, strings.NewReader(content))
}
