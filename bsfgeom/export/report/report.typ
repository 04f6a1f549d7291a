// The report's first pages: the verdicts, the requirements, the departures, and what its types share.
#text(18pt, ink, weight: "bold")[Connection calculation]
#v(-2mm)
#text(12pt, users(data.project))

#notice(ink)[
  *A qualified engineer must review this calculation before anything is made from it.* It follows EN 1992-1-1:2004
  and the makers' documents that each check names. Where they give no rule, or we have had to interpret one, it is
  marked as ours. The makers have not approved it. The annex sets #maths("gamma_c"), #maths("gamma_s"),
  #maths("alpha_\"cc\"") and #maths("alpha_\"ct\""). NO also sets the least links and their pitch, as we assume
  that Norway's annex does. Every other national choice has its recommended value.
  Figures in formulas are in N, mm and MPa. A check passes when its utilisation, to two decimals, is at most
  1.00. #data.units
]
#let page-after(pages) = context str(counter(page).final().first() + pages + 1)
#let where(condition) = if data.count > 1 { text(faint)[ (#users(condition.where))] }

#if data.failed > 0 {
  notice(bad)[*#data.failed of #data.count connections fail.* They come first, and are left out of the model, the drawings, the schedules and the machine file: #users(data.failing).]
}
#if data.ends_without_row > 0 {
  notice(bad)[*Beam ends of the model that have no row, and are not designed: #data.ends_without_row* #text(7.2pt, list(..data.not_designed.map(users)))]
}
#if data.input_warnings.len() > 0 {
  notice(amber)[*Left out of the input, or guessed* #text(7.2pt, list(..data.input_warnings.map(users)))]
}
#if data.passing > 0 {
  let passing = if data.count == 1 { "The connection passes" } else {
    str(data.passing) + " of " + str(data.count) + " connections pass"
  }
  notice(if data.requirements.len() > 0 { amber } else { good })[
    *#users(passing + data.up_to + if data.requirements.len() > 0 { ", on these requirements." } else { "." })*
    #if data.requirements.len() > 0 [
      #if data.cases.len() > 1 [Each has the figure that asks most in this job. A type's own stand under its banner.]
      #set text(7.2pt)
      #table(
        columns: (auto, auto, 1fr), align: (left, right, left),
        ..data.requirements.map(c => (strong(c.name), c.value, users(c.text) + where(c))).flatten()
      )
    ]
  ]
}
#if data.departures.len() > 0 {
  notice(violet)[
    *Departures from the standard, for the checker to sign.* A pass that relies on one holds only if it is accepted.
    #set text(7.2pt)
    #table(
      columns: (auto, auto, 1fr, 20mm), align: (left, right, left, left),
      heads[Departure][Governing][Where we leave the standard][Accepted by],
      ..data.departures.map(c => (
        strong(c.name), c.value, users(c.text) + where(c), table.cell(fill: white, stroke: 0.4pt + rule)[],
      )).flatten()
    )
  ]
}
#if data.forces_after != none [
  *The forces on the pieces,* which their designers have to allow for, start on page #page-after(data.forces_after).
]

#table(
  columns: (1fr,) + (auto,) * 8,
  align: (left, left, left, right, left, right, left, right, right),
  heads[Connection][Type][Unit][Qty][Governing check][Most used][Result][Conditions][Page],
  ..data.cases.map(case => (
    name(case), case.type, case.unit, str(case.quantity), case.governing, case.most,
    verdict(case.ok) + if case.span != "" [ up to a \ span of #case.span],
    if case.ok { str(case.terms_count) } else { "" },
    page-after(case.after),
  )).flatten()
)

#v(4mm)
#grid(columns: (1fr,) * 3, column-gutter: 8mm, inset: (top: 9mm, bottom: 2pt), stroke: (bottom: 0.5pt), [Prepared by], [Checked by], [Date])

#for (title, lines) in data.shared {
  section(title)
  list(..lines.map(((line, which)) => line + if which != "" { text(faint)[ (#users(which))] }))
}
