version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - intrange
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
  settings:
    # Imports go one way: a layer may not import those that are listed after it. The
    # commands come last. Tests may use a later layer,
    # but those under internal/ not api.
    depguard:
      rules:
        base:
          files: ["${base-path}/internal/base/**", "!$test"]
          deny:
            - &jpnt {pkg: github.com/jpserve/jpserve/jpnt, desc: it is a later layer}
            - &speech {pkg: github.com/jpserve/jpserve/internal/speech, desc: it is a later layer}
            - &text {pkg: github.com/jpserve/jpserve/internal/text, desc: it is a later layer}
            - &formats {pkg: github.com/jpserve/jpserve/formats, desc: it is a later layer}
            - &lexicon {pkg: github.com/jpserve/jpserve/internal/lexicon, desc: it is a later layer}
            - &read {pkg: github.com/jpserve/jpserve/internal/read, desc: it is a later layer}
            - &accent {pkg: github.com/jpserve/jpserve/internal/accent, desc: it is a later layer}
            - &render {pkg: github.com/jpserve/jpserve/internal/render, desc: it is a later layer}
            - &option {pkg: github.com/jpserve/jpserve/internal/option, desc: it is a later layer}
            - &phoneme {pkg: github.com/jpserve/jpserve/phoneme, desc: it is a later layer}
            - &dictionary {pkg: github.com/jpserve/jpserve/internal/dictionary, desc: it is a later layer}
            - &serve {pkg: github.com/jpserve/jpserve/internal/serve, desc: it is a later layer}
            - &api {pkg: github.com/jpserve/jpserve/api, desc: it is a later layer}
            - &cmd {pkg: github.com/jpserve/jpserve/internal/cmd, desc: it is a later layer}
        jpnt:
          files: ["${base-path}/jpnt/**", "!$test"]
          deny: [*speech, *text, *formats, *lexicon, *read, *accent, *render, *option, *phoneme, *dictionary, *serve, *api, *cmd]
        speech:
          files: ["${base-path}/internal/speech/**", "!$test"]
          deny: [*text, *formats, *lexicon, *read, *accent, *render, *option, *phoneme, *dictionary, *serve, *api, *cmd]
        text:
          files: ["${base-path}/internal/text/**", "!$test"]
          deny: [*formats, *lexicon, *read, *accent, *render, *option, *phoneme, *dictionary, *serve, *api, *cmd]
        formats:
          files: ["${base-path}/formats/**", "!$test"]
          deny: [*lexicon, *read, *accent, *render, *option, *phoneme, *dictionary, *serve, *api, *cmd]
        lexicon:
          files: ["${base-path}/internal/lexicon/**", "!$test"]
          deny: [*read, *accent, *render, *option, *phoneme, *dictionary, *serve, *api, *cmd]
        read:
          files: ["${base-path}/internal/read/**", "!$test"]
          deny: [*accent, *render, *option, *phoneme, *dictionary, *serve, *api, *cmd]
        accent:
          files: ["${base-path}/internal/accent/**", "!$test"]
          deny: [*render, *option, *phoneme, *dictionary, *serve, *api, *cmd]
        render:
          files: ["${base-path}/internal/render/**", "!$test"]
          deny: [*option, *phoneme, *dictionary, *serve, *api, *cmd]
        option:
          files: ["${base-path}/internal/option/**", "!$test"]
          deny: [*phoneme, *dictionary, *serve, *api, *cmd]
        phoneme:
          files: ["${base-path}/phoneme/**", "!$test"]
          deny: [*dictionary, *serve, *api, *cmd]
        dictionary:
          files: ["${base-path}/internal/dictionary/**", "!$test"]
          deny: [*serve, *api, *cmd]
        serve:
          files: ["${base-path}/internal/serve/**", "!$test"]
          deny: [*api, *cmd]
        api:
          files: ["${base-path}/api/**"]
          deny: [*cmd]
        internal:
          files: ["${base-path}/internal/**", "!${base-path}/internal/cmd/**"]
          deny: [*api]
  exclusions:
    presets:
      - std-error-handling
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
