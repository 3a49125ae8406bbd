# The contiguous USA with DC, for other examples to include: each state, in the order of eq. (104), and then those of
# its neighbours that come later.
atlas = [
  ["ME", "NH"], ["NH", "VT", "MA"], ["VT", "MA", "NY"], ["MA", "RI", "CT", "NY"], ["RI", "CT"], ["CT", "NY"],
  ["NY", "NJ", "PA"], ["NJ", "PA", "DE"], ["PA", "DE", "MD", "WV", "OH"], ["DE", "MD"], ["MD", "DC", "VA", "WV"],
  ["DC", "VA"], ["VA", "NC", "TN", "KY", "WV"], ["NC", "SC", "GA", "TN"], ["SC", "GA"], ["GA", "FL", "AL", "TN"],
  ["FL", "AL"], ["AL", "TN", "MS"], ["TN", "KY", "MO", "AR", "MS"], ["KY", "WV", "OH", "IN", "IL", "MO"],
  ["WV", "OH"], ["OH", "MI", "IN"], ["MI", "IN", "WI"], ["IN", "IL"], ["IL", "WI", "IA", "MO"], ["WI", "MN", "IA"],
  ["MN", "IA", "SD", "ND"], ["IA", "MO", "NE", "SD"], ["MO", "AR", "OK", "KS", "NE"], ["AR", "MS", "LA", "TX", "OK"],
  ["MS", "LA"], ["LA", "TX"], ["TX", "OK", "NM"], ["OK", "KS", "CO", "NM"], ["KS", "NE", "CO"],
  ["NE", "SD", "WY", "CO"], ["SD", "ND", "MT", "WY"], ["ND", "MT"], ["MT", "WY", "ID"], ["WY", "CO", "UT", "ID"],
  ["CO", "NM", "UT"], ["NM", "AZ"], ["AZ", "UT", "NV", "CA"], ["UT", "ID", "NV"], ["ID", "WA", "OR", "NV"],
  ["WA", "OR"], ["OR", "NV", "CA"], ["NV", "CA"], ["CA"]]
states = [entry[1] for entry in atlas]
borders = [[entry[1], entry[k]] for entry in atlas for k in 2..len(entry)]

# No two neighbours are both chosen: eq. (105).
def independent(x) = all(~(x[u] & x[v]) for u, v in borders)
