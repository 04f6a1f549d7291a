// One type or one failure of the report, worked through.
#let case = data.case

#let noted(body, note) = body + if note != "" { text(faint)[ (#note)] }

#let family(step) = text(7.2pt, table(
  columns: (auto,) * step.heads.len(), align: right + top, inset: (x: 6pt, y: 2.6pt),
  table.header(..step.heads.map(((symbol, note)) => maths(symbol) + if note != "" { linebreak() + text(faint, note) })),
  ..step.rows.map(row => row.map(((result, note)) => noted([#result], note))).flatten(),
))

#let formula(step) = {
  [#maths(step.symbol) #large("= " + step.formula)]
  if "numbers" in step [ #large("= " + step.numbers) #box[\= *#step.result*]]
  if step.note != "" [ #box()#h(1fr)#sym.wj#box(text(7pt, faint, step.note))]
}

#let working(steps) = {
  if steps.given.len() > 0 {
    let given(step) = noted([#maths(step.symbol)~=~#step.result.replace(" ", "\u{a0}")], step.note)
    block(above: 6pt, below: 6pt, steps.given.map(given).join[; ])
  }
  for step in steps.worked {
    // A formula without numbers belongs to the table below it.
    let sticky = "formula" in step and "numbers" not in step
    block(above: 5pt, below: 5pt, inset: (left: 4mm), sticky: sticky, if "heads" in step { family(step) } else { formula(step) })
  }
}

// Only a short check is kept on one page: a block that may not break would run off the page in silence.
#let long(check) = "steps" in check and check.steps.worked.len() > 8

#{
  heading(if case.ok [#case.type: ] + name(case))
  notice(if case.ok { good } else { bad })[
    #verdict(case.ok) #h(2mm)
    #if case.up_to != "" { strong(users((if case.others > 0 { "They pass" } else { "It passes" }) + case.up_to + ".")) }
    #case.title, #case.unit#if case.ok [, type #case.type. The most used check of strength is #case.governing, at #case.utilisation.] else [. #users(case.reason)]
    #if case.requirements.len() > 0 [
      *It passes on these requirements#if case.others > 0 [, each with the figure that asks most]:*
      #set text(7.2pt)
      #table(columns: (auto, auto, 1fr), align: (left, right, left), ..case.requirements.map(c => (strong(c.name), c.value, users(c.text))).flatten())
    ]
    #if case.departures.len() > 0 [
      It relies on departures that the checker signs in the summary: #case.departures.join(", ").
    ]
  ]
  if case.covers != none {
    [#users(case.id) is worked through below. Each of these has been checked in the same way, at its own load:]
    text(7.2pt, table(
      columns: case.covers.heads.map(head => if head == "Connections" { 1fr } else if head == "Load" and case.covers.wordy { 1fr } else { auto }),
      align: (x, _) => if case.covers.heads.at(x) in ("Connections", "Governing check") { left } else { right },
      heads(..case.covers.heads), ..case.covers.rows.map(row => row.map(users)).flatten(),
    ))
  }
  grid(
    columns: (1fr, 1.9fr), column-gutter: 8mm,
    section[Input] + table(columns: (auto, 1fr), ..case.given.flatten()),
    section[Defaults and choices that were taken] + table(columns: (auto, 1fr) * 2, ..case.taken.flatten()),
  )
  for (key, value) in case.long { par(hanging-indent: 4mm)[#h(3pt)#key: #users(value)] }
  let pictures = case.pictures.zip(("The connection", "Design forces")).filter(((svg, _)) => svg != "")
  if pictures.len() > 0 {
    grid(columns: pictures.map(_ => 1fr), column-gutter: 4mm, ..pictures.map(((svg, title)) => block(breakable: false)[
      == #title
      #image(bytes(svg), format: "svg", width: 100%, height: 72mm, fit: "contain")
    ]))
  }

  for (title, svg) in case.plots {
    block(breakable: false)[#section(title) #image(bytes(svg), format: "svg", width: 100%)]
  }

  section[Summary of checks]
  text(7.2pt, table(
    columns: (1fr, auto, auto, auto, auto, auto, auto),
    align: (left, left, left, right, right, right, left),
    heads[Check][Source][Whose rule][Demand][Capacity][Used][Result],
    ..case.checks.map(check => (
      check.name, check.source, check.basis, ..check.at("sides", default: (("", ""),) * 2).map(side => side.at(1)),
      check.utilisation, verdict(check.ok),
    )).flatten()
  ))
  if case.materials.worked.len() > 0 { section[Materials] + working(case.materials) }
  if case.values.any(run => run.worked.len() > 0) { section[Forces and other results] + case.values.map(working).join() }

  [== Checks]
  for check in case.checks.filter(check => "sides" in check or not check.ok) {
    block(breakable: long(check), width: 100%, above: 5pt, stroke: (top: 0.4pt + rule), inset: (top: 6pt), {
      block(below: 6pt, sticky: true)[*#check.name* #h(1fr) #text(faint)[#check.source (#check.basis)]]
      if "sides" in check {
        let ((demand, needs), (capacity, has)) = check.sides
        working(check.steps)
        block(above: 6pt, inset: (left: 4mm))[
          #maths(demand) / #maths(capacity) = #needs / #has = *#check.utilisation* #h(1fr) #verdict(check.ok)
        ]
      }
      if not check.ok { text(bad, users(check.cure)) }
    })
  }
  for (title, lines) in case.lists { section(title) + list(..lines.map(users)) }
}
