"""Read the connections and the reactions out of tables, as people keep them."""
