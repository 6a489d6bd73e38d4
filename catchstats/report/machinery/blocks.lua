-- Puts a report's titles, tables, figures and commentary in place from page.json.
-- It runs after Quarto's own passes, so none of their text is read as Markdown or as a shortcode.

local is_html = quarto.doc.is_format("html")
local is_typst = quarto.doc.is_format("typst")
local page

do
  local file = io.open(pandoc.path.join({ quarto.project.directory, "page.json" }), "rb")
  if file then
    page = pandoc.json.decode(file:read("a"), false)
    file:close()
  end
end

local function styled(style, class, blocks)
  local attributes = is_html and {} or { ["custom-style"] = style }
  return pandoc.Div(blocks, pandoc.Attr("", { class }, attributes))
end

local function escaped(text)
  local entities = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }
  return (text:gsub('[&<>"]', entities))
end

local function html_row(source, values, link, is_header)
  local cells = {}
  for place, value in ipairs(values) do
    local tag = (is_header or place == 1) and "th" or "td"
    local scope = is_header and ' scope="col"' or place == 1 and ' scope="row"' or ""
    local class = source.numeric[place] and ' class="number"' or ""
    local text = escaped(value)
    if place == 1 and link ~= "" then
      text = ('<a href="#%s">%s</a>'):format(link, text)
    end
    cells[place] = ("<%s%s%s>%s</%s>"):format(tag, scope, class, text, tag)
  end
  return "<tr>" .. table.concat(cells) .. "</tr>"
end

local function html_table(source, id)
  local rows = {}
  for place, values in ipairs(source.rows) do
    rows[place] = html_row(source, values, source.links[place], false)
  end
  local foot = source.total and "<tfoot>" .. table.remove(rows) .. "</tfoot>" or ""
  local caption = escaped(source.caption)
  return pandoc.RawBlock("html", table.concat({
    ('<div class="table" id="%s"><p class="caption" id="%s-caption">%s</p>'):format(id, id, caption),
    ('<div class="scroll" tabindex="0" role="group" aria-labelledby="%s-caption">'):format(id),
    ('<table class="data" aria-labelledby="%s-caption">'):format(id),
    "<thead>" .. html_row(source, source.header, "", true) .. "</thead>",
    "<tbody>" .. table.concat(rows, "\n") .. "</tbody>" .. foot .. "</table></div>",
    ('<p class="notes">%s <a href="%s" download aria-describedby="%s-caption">Download CSV</a>')
      :format(escaped(source.notes), escaped(source.csv), id),
    "</p></div>",
  }, "\n"))
end

local function word_row(source, values, bold)
  local cells = {}
  for place, value in ipairs(values) do
    local text = bold and { pandoc.Strong(value) } or pandoc.Inlines(value)
    local style = source.numeric[place] and "Table Number" or "Table Text"
    cells[place] = pandoc.Cell(styled(style, "cell", { pandoc.Para(text) }))
  end
  return pandoc.Row(cells)
end

local function word_table(source, id)
  local columns, rows = {}, {}
  for place, width in ipairs(source.widths) do
    columns[place] = { source.numeric[place] and "AlignRight" or "AlignLeft", width }
  end
  for place, values in ipairs(source.rows) do
    rows[place] = word_row(source, values, source.total and place == #source.rows)
  end
  local caption = pandoc.Span(source.caption, pandoc.Attr(id))
  return {
    pandoc.Table(
      { long = { pandoc.Plain({ caption }) } },
      columns,
      pandoc.TableHead({ word_row(source, source.header, true) }),
      { { attr = pandoc.Attr(), body = rows, head = {}, row_head_columns = 0 } },
      pandoc.TableFoot()
    ),
    source.notes ~= "" and styled("Table Note", "notes", { pandoc.Para(source.notes) }) or nil,
  }
end

local function picture(source, id)
  if is_html then
    local file = escaped(source.file)
    return pandoc.RawBlock("html", ('<figure id="%s"><a href="%s"><img src="%s" alt="%s"></a>%s'):format(
      id, file, file, escaped(source.finding),
      "<figcaption>" .. escaped(source.caption) .. "</figcaption></figure>"
    ))
  end
  local image = pandoc.Image(source.finding, source.file, "", { width = "6.5in" })
  local caption = pandoc.Span(source.caption, pandoc.Attr(id))
  return {
    styled("Captioned Figure", "figure", { pandoc.Para({ image }) }),
    styled("Image Caption", "caption", { pandoc.Para({ caption }) }),
  }
end

local function key_figures()
  if is_typst then
    return pandoc.RawBlock("typst", "#key-figures()")
  end
  local lines = {}
  for place, figure in ipairs(page.key_figures) do
    local detail = (is_html or figure.detail == "") and figure.detail or "(" .. figure.detail .. ")"
    lines[place] = pandoc.Para({
      pandoc.Strong(figure.value), pandoc.Space(), pandoc.Span(figure.label), pandoc.Space(),
      pandoc.Span(detail, pandoc.Attr("", { "detail" })),
    })
  end
  return styled("Compact", "key-figures", lines)
end

-- Commentary is Markdown, but what looks like HTML stays text, and it loads no pictures.
local function commentary()
  return pandoc.read(page.commentary, "commonmark+pipe_tables").blocks:walk({
    RawInline = function(raw) return pandoc.Inlines(raw.text) end,
    RawBlock = function(raw) return pandoc.Para(raw.text) end,
    Image = function(image) return image.caption end,
    Link = function(link)
      local safe = link.target:match("^https?://") or link.target:match("^mailto:")
      return safe and link or link.content
    end,
    Header = function(header) return pandoc.Para({ pandoc.Strong(header.content) }) end,
  })
end

local function typst_call(name, blocks)
  return { pandoc.RawBlock("typst", "#" .. name .. "["), pandoc.Div(blocks), pandoc.RawBlock("typst", "]") }
end

local function place_block(div)
  local kind, number = div.identifier:match("^(%a+)%-(%d+)$")
  if kind == "table" or kind == "figure" then
    if is_typst then
      return pandoc.RawBlock("typst", ("#report-%s(%s)"):format(kind, number))
    end
    local source = page[kind .. "s"][tonumber(number)]
    local write = kind == "figure" and picture or is_html and html_table or word_table
    return write(source, div.identifier)
  elseif div.classes:includes("key-figures") then
    return key_figures()
  elseif div.classes:includes("commentary") then
    return commentary()
  elseif div.classes:includes("caution") then
    return is_typst and typst_call("caution", div.content) or styled("Caution", "caution", div.content)
  elseif div.classes:includes("facts") and is_typst then
    return typst_call(("facts(illustrated: %s)"):format(div.classes:includes("illustrated")), div.content)
  elseif div.classes:includes("facts") and not is_html then
    local lines = {}
    for place, fact in ipairs(div.content[1].content) do
      lines[place] = pandoc.Para({ pandoc.Strong(fact[1]), pandoc.Str(": ") })
      lines[place].content:extend(pandoc.utils.blocks_to_inlines(fact[2][1]))
    end
    return styled(div.classes:includes("illustrated") and "Fact Before Figure" or "Fact", "facts", lines)
  end
end

-- Word gets its title page here, with a list of contents that needs no updating.
local function word_front(document)
  local front, contents = pandoc.Blocks({}), pandoc.Blocks({})
  if page.logo ~= "" then
    front:insert(pandoc.Para({ pandoc.Image(page.agency .. " logo", page.logo, "", { height = "0.8in" }) }))
  end
  front:insert(pandoc.Para(page.dataset))
  if page.agency ~= "" then front:insert(pandoc.Para(page.agency)) end
  for _, block in ipairs(document.blocks) do
    if block.t == "Header" and block.level == 2 then
      contents:insert(pandoc.Para({ pandoc.Link(block.content, "#" .. block.identifier) }))
    end
  end
  front:insert(styled("TOC Heading", "contents", { pandoc.Para("Contents") }))
  front:insert(styled("Compact", "contents", contents))
  front:insert(pandoc.RawBlock("openxml", '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'))
  document.meta.title = pandoc.Inlines(page.title)
  document.meta.subtitle = pandoc.Inlines(page.subtitle)
  document.blocks = front .. document.blocks
  return document
end

-- A warning in an analysis keeps its words, and loses the path of the kernel's scratch file.
local function tidy_warning(div)
  if div.classes:includes("cell-output-stderr") then
    return div:walk({
      CodeBlock = function(code)
        code.text = (code.text .. "\n"):gsub("[^\n]-:%d+: %a*Warning: ([^\n]*)\n  [^\n]*\n", "Warning: %1\n")
        return code
      end,
    })
  end
end

-- Typst would make these into a dash, an ellipsis, a soft hyphen and a comment.
local function as_typed(word)
  if word.text:find("%-[-?]") or word.text:find("%.%.%.") or word.text:find("/[/*]") then
    return pandoc.RawInline("typst", ('#("%s");'):format(word.text:gsub('[\\"]', "\\%0")))
  end
end

if not page then
  return { { Div = tidy_warning } }
end
return {
  { Div = place_block },
  is_typst and { Str = as_typed } or is_html and {} or { Pandoc = word_front },
}
