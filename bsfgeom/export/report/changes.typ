#text(18pt, ink, weight: "bold")[What has changed]
#v(-2mm)
#text(12pt, users(data.project))

#if data.since == data.revision {
  notice(bad)[*The revision is still #users(data.revision).* These are the changes since the last build.]
} else {
  notice(ink)[From revision *#users(data.since)* to revision *#users(data.revision)*. #data.untouched]
}
#if data.redrafted != "" {
  notice(amber)[
    Revision #users(data.since) was built more than once, and these are the changes since its last build.
    *#data.redrafted changed between its builds.* If an earlier one was issued, replace or withdraw those sheets too.
  ]
}

#for (title, columns, rows) in data.tables {
  section(title)
  if rows.len() == 0 [None.] else {
    table(columns: (auto,) * (columns.len() - 1) + (1fr,), column-gutter: 4mm, heads(..columns), ..rows.flatten().map(users))
  }
}
