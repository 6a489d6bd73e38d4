// The look of the PDF reports. The report's titles, tables and figures are in page.json.
#let source = json("page.json")
#let colour = rgb(source.colour)
#let accent = rgb(source.accent)
#let (grey, rule, wash) = (luma(89), rgb("#d9dde1"), rgb("#f4f6f8"))

// Pandoc writes a horizontal rule as this name.
#let horizontalrule = line(length: 100%, stroke: rule)

// A word too long for its column may break anywhere.
#let breakable(words) = words.replace(regex("\S{23,}"), word => word.text.clusters().join("\u{200b}"))

#let caution(body) = block(
  width: 100%, inset: 8pt, fill: wash, stroke: (left: 3pt + accent), breakable: false, body,
)

// A river's facts stay on the same page as its figure.
#let facts(illustrated: false, body) = {
  show terms: list => table(
    columns: (2fr, 3fr),
    inset: (x: 0pt, y: 3pt),
    stroke: (x, y) => (bottom: 0.4pt + rule),
    ..list.children.map(item => (pad(right: 6pt, text(grey, item.term)), item.description)).flatten(),
  )
  block(breakable: false, sticky: illustrated, text(7.8pt, body))
}

#let glossary(list) = grid(
  columns: (1fr, 3fr), column-gutter: 1em, row-gutter: 1em,
  ..list.children.map(item => (strong(item.term), item.description)).flatten(),
)

#let key-figures() = block(above: 14pt, below: 6pt, grid(
  columns: (1fr,) * calc.max(3, source.key_figures.len()),
  gutter: 7pt,
  ..source.key_figures.map(figure => grid.cell(fill: wash, inset: 9pt, stroke: (top: 2pt + colour))[
    #block(below: 7pt, text(17pt, colour, weight: "bold", figure.value))
    #text(8pt)[#figure.label \ #text(grey, figure.detail)]
  ]),
))

#let report-figure(number) = {
  let figure = source.figures.at(number - 1)
  block(breakable: false, above: 10pt, below: 16pt)[
    #metadata(none)#label("figure-" + str(number))
    #image(figure.file, width: 100%, alt: figure.finding)
    #block(above: 4pt, text(7.8pt, grey, figure.caption))
  ]
}

#let report-table(number) = {
  let data = source.tables.at(number - 1)
  let last = data.rows.len()
  let row(cells, weight) = cells.map(cell => table.cell(
    breakable: false, text(weight: weight, breakable(cell)),
  ))
  // Words that follow a number stand off from it.
  let gap(x) = if x > 0 and data.numeric.at(x - 1) and not data.numeric.at(x) { 9pt } else if x > 0 { 7pt } else { 4pt }
  // A short table stays on one page. A long one repeats its header, and never splits a row.
  let short = last <= 14 and data.rows.flatten().join().len() < 2500
  block(breakable: not short, above: 14pt, below: 16pt)[
    #block(sticky: true, below: 5pt)[
      #metadata(none)#label("table-" + str(number))
      #text(8.2pt, weight: "bold", data.caption)
    ]
    #set text(7.3pt * data.scale)
    #set par(leading: 0.5em)
    #block(sticky: short, below: 5pt, table(
      columns: data.widths.map(width => width * 100%),
      inset: (x, y) => (left: gap(x) * data.scale, right: 2pt, y: 3.6pt),
      align: (x, y) => (if data.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
      fill: (x, y) => if y == 0 { wash },
      stroke: (x, y) => (bottom: if y == 0 { 0.9pt + colour } else { 0.4pt + rule }),
      table.header(..row(data.header, "bold")),
      ..data.rows.enumerate().map(((place, cells)) => {
        row(cells, if data.total and place + 1 == last { "bold" } else { "regular" })
      }).flatten(),
    ))
    #if data.notes != "" { block(above: 5pt, text(7.3pt, grey, data.notes)) }
  ]
}

#let cover = page(header: none, footer: none, margin: 0pt)[
  #block(width: 100%, height: 46%, fill: colour, inset: 2.2cm, below: 0pt, align(bottom)[
    #set text(white)
    #text(if source.title.len() > 40 { 20pt } else { 30pt }, weight: "bold", breakable(source.title))

    #text(14pt, source.subtitle)
  ])
  #block(width: 100%, height: 5pt, fill: accent, above: 0pt)
  #pad(x: 2.2cm, y: 1cm, text(12pt, source.dataset))
  #place(bottom, pad(2.2cm)[
    #if source.logo != "" { image(source.logo, height: 1.8cm, fit: "contain", alt: source.agency + " logo") }
    #text(13pt, colour, weight: "bold", source.agency)
  ])
]

#let report(body) = {
  set document(title: source.title + ": " + source.subtitle)
  set text(9pt, font: "DejaVu Sans", lang: "en", region: "GB", fill: luma(34), hyphenate: false)
  set smartquote(enabled: false)
  set par(leading: 0.62em, spacing: 1.1em)
  set list(spacing: 0.9em)
  show terms: list => glossary(list)
  set page(
    paper: "a4",
    margin: (x: 2.1cm, top: 2.2cm, bottom: 2.3cm),
    footer: context text(7.3pt, grey, grid(
      columns: (1fr, auto), gutter: 1em,
      source.title + " · " + source.subtitle, [Page #counter(page).display()],
    )),
  )
  show link: set text(colour)
  show heading: set text(colour)
  show heading.where(level: 1): title => block(
    width: 100%, above: 24pt, below: 10pt, inset: (bottom: 5pt), stroke: (bottom: 1.2pt + accent),
    sticky: true, text(14pt, title.body),
  )
  show heading.where(level: 2): set text(10.5pt)
  show heading.where(level: 2): set block(above: 16pt, below: 8pt)
  show outline.entry: set block(above: 1.1em)

  cover
  outline(title: "Contents", depth: 1)
  pagebreak()
  body
}
