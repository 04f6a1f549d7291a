// What our A4 documents share. All content arrives as data; only formulas, which are ours, are evaluated.
#let data = json(bytes(sys.inputs.data))
#let amber = rgb("#b26a00")
#let violet = rgb("#6b3fa0")
#let (ink, faint, rule, good, bad) = (rgb("#17324d"), rgb("#55616d"), rgb("#c9d1d9"), rgb("#1b6e3c"), rgb("#b3261e"))

// A user's text may have no space in it, and still has to wrap.
#let users(words) = words.split(" ").map(word => if word.len() < 30 { word } else { word.clusters().map(box).join() }).join(" ")

#let head(more) = text(7pt, faint, grid(
  columns: (1fr, auto), gutter: 4mm, par(leading: 2pt, users(data.project)), [Revision #data.revision, #data.date#more],
))

#set document(title: data.project + ": " + data.title)
#set text(font: "DejaVu Sans", size: 8pt, lang: "en", ligatures: false, hyphenate: false)
#show math.equation: set text(size: 9.5pt, top-edge: "bounds", bottom-edge: "bounds")
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 22mm, bottom: 18mm),
  header: if data.headed { head[] },
  footer: text(7pt, faint)[
    bsfgeom #data.version. A qualified engineer must review this calculation. #h(1fr)
    #if data.headed { context counter(page).display("1 of 1", both: true) } else { data.part }
  ],
)
#set table(stroke: (x, y) => (bottom: 0.4pt + rule), inset: (x: 3pt, y: 2.6pt))
#show heading: set text(ink)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(10pt)
#show heading.where(level: 2): set block(above: 13pt, below: 7pt)

#let name(case) = users(case.id) + if case.others > 0 [ and #case.others more]
#let maths(source) = eval(source, mode: "math")
#let large(source) = eval("display(" + source + ")", mode: "math")
#let verdict(ok) = text(weight: "bold", if ok { good } else { bad }, if ok [OK] else [FAILS])
#let notice(colour, body) = block(width: 100%, inset: 7pt, fill: colour.lighten(92%), stroke: (left: 2pt + colour), body)
#let section = heading.with(level: 2)
#let heads(..names) = table.header(..names.pos().map(strong))
