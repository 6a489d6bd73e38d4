# `quarto render` builds the whole site in _site/. The look of the reports is set in reports/.
#
# The step before the render does the work: it computes each dataset once, has Quarto typeset each
# page in a folder of its own, on every core, and replaces the site only when all have succeeded.
project:
  type: default
  output-dir: _site
  pre-render: catchstats report
  render:
    - "!**/*"
  preview:
    serve:
      cmd: python -m catchstats.report.preview {port}
      ready: Serving the site
