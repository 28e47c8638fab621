FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=
RUN CGO_ENABLED=0 go build -trimpath -o /out/ \
      -ldflags "-s -w -X github.com/jpserve/jpserve/internal/base/version.release=${VERSION}" ./cmd/...
# The lexicon is compiled now, so that a container starts at once and needs no writable cache.
RUN /out/jpserve prepare --cache-dir /cache && chmod -R a+rX /cache && mkdir -p /skeleton/tmp && chmod 1777 /skeleton/tmp

FROM scratch
COPY --from=build /skeleton/ /
COPY --from=build /out/ /usr/local/bin/
COPY --from=build /cache/ /var/cache/jpserve/
COPY LICENSE NOTICE data/LICENSE-Apache-2.0.txt /usr/share/doc/jpserve/
ENV JPSERVE_ADDR=:8080 JPSERVE_CACHE_DIR=/var/cache/jpserve JPSERVE_LOG_FORMAT=json
USER 65532:65532
EXPOSE 8080
ENTRYPOINT ["/usr/local/bin/jpserve"]
