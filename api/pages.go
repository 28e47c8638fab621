package api

import (
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/go-chi/chi/v5"
	swaggerUI "github.com/swaggest/swgui/v5/static"

	"github.com/jpserve/jpserve/internal/option"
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

// swaggerAssets are embedded compressed, and unpacked on first use.
var swaggerAssets = map[string]func() (string, error){"swagger-ui.css": unpacked("swagger-ui.css"), "swagger-ui-bundle.js": unpacked("swagger-ui-bundle.js")}

func unpacked(name string) func() (string, error) {
	return sync.OnceValues(func() (string, error) {
		f, err := swaggerUI.FS.Open(name + ".gz")
		if err != nil {
			return "", err
		}
		defer f.Close()
		z, err := gzip.NewReader(f)
		if err != nil {
			return "", err
		}
		content, err := io.ReadAll(z)
		return string(content), err
	})
}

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
		menu := fmt.Sprintf(`<label>%s <select id="%s"><option>%s</select></label>`, c.Label(), c.Name(), strings.Join(values, "<option>"))
		if c.IsNumber() {
			menu = fmt.Sprintf(`<label>%s <input id="%s" class="option" type="number" min="0" max="99999" placeholder="0"></label>`, c.Label(), c.Name())
		}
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
	name := chi.URLParam(r, "file")
	if asset, ok := swaggerAssets[name]; ok {
		if content, err := asset(); err == nil {
			serveContent(w, r, name, content)
			return
		}
	}
	notFound(w, r)
}

func serveSpec(name, spec string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { serveContent(w, r, name, spec) }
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
