// The forces that the joints put on the pieces, with a table for each piece.
#if data.first [
  = Forces on the pieces
  The joints put these design forces on the pieces. Each piece's designer has to allow for them.
  Connections that give the same figure share a row. A column's rows go by level, from the lowest, and then by face.
]
#for piece in data.pieces {
  set text(7.2pt)
  // Only a short table is kept on one page: a block that may not break would run off the page in silence.
  let long = piece.rows.len() > 8 or piece.rows.map(row => row.where.len()).sum() > 300
  block(breakable: long, above: 9pt, table(
    columns: (33mm, 19mm, 1fr, 26mm), align: (left, right, left, left),
    table.header(
      table.cell(colspan: 3, fill: ink.lighten(90%), strong(users(piece.title))),
      table.cell(fill: ink.lighten(90%))[Connections],
    ),
    ..piece.rows.map(row => (row.name, strong(row.value), users(row.text), users(row.where))).flatten(),
  ))
}
