// The heads of pages alone, to be laid over pages that have none.
#for number in range(data.pages) {
  page(header: head[. Page #(number + 1) of #data.pages], footer: none)[]
}
