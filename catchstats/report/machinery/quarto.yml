project:
  type: default
  render: ["*.qmd", "*.md"]

lang: en-GB
filters:
  - at: post-finalize
    path: blocks.lua

format:
  html:
    minimal: true
    theme: none
    template: pieces.html
    html-math-method: mathml
    toc: true
    toc-depth: 2
    highlight-style: a11y-light
    html-table-processing: none
  typst:
    template: document.typ
    shift-heading-level-by: -1
  docx:
    reference-doc: reference.docx
    shift-heading-level-by: -1
