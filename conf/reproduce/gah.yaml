# A genetic improvement of Palmer's, Gupta's and the CDS sequence, for makespan.
title: "GAH: a genetic improvement of Palmer, CDS and Gupta"
notes:
  - The paper's ten instances, one of each size, are unpublished. Ours are random, with times from 1 to 99.
  - The paper's bounds are the best values that it knew. Ours are the best of GAH and iterated greedy.
seeds: 1
subset: {instances: 3}

suites:
  random:
    name: "{size}:{number}"
    overrides: ["instance=random:{size}:{number}"]
    sizes: [4x4, 5x4, 6x5, 7x7, 8x7, 10x12, 12x12, 15x18, 23x25, 30x25]
    each: 10
    stands_in_for: 1

methods:
  Gupta: {overrides: [algorithm=gupta], seeded: false}
  CDS: {overrides: [algorithm=cds], seeded: false}
  Palmer: {overrides: [algorithm=palmer], seeded: false}
  G-GAH: {overrides: [algorithm=gah_gupta]}
  CDS-GAH: {overrides: [algorithm=gah_cds]}
  P-GAH: {overrides: [algorithm=gah_palmer]}
  Best GAH: {best_of: [G-GAH, CDS-GAH, P-GAH]}
  IG: {overrides: [algorithm=ig, stop.iterations=2000]}

exhibits:
  makespans:
    title: Table 2, makespans
    caption: Mean makespan. The paper's, on other instances, cannot be compared.
    suite: random
    measure: value
    columns: [Gupta, G-GAH, CDS, CDS-GAH, Palmer, P-GAH, Best GAH, IG]
  improvement:
    title: Table 2, improvements
    caption: Improvement over the heuristic, in %.
    suite: random
    measure: improvement
    columns: [G-GAH, CDS-GAH, P-GAH]
    against: [Gupta, CDS, Palmer]
    published:
      4×4: [0.64, 0.00, 0.64]
      5×4: [0.00, 0.00, 3.77]
      6×5: [0.00, 0.00, 7.78]
      7×7: [0.00, 2.99, 13.33]
      8×7: [4.35, 0.00, 1.43]
      10×12: [8.49, 3.85, 7.69]
      12×12: [0.90, 6.14, 6.09]
      15×18: [7.98, 2.61, 2.74]
      23×25: [11.74, 10.42, 6.64]
      30×25: [8.77, 4.80, 4.74]
  gaps:
    title: Table 2, gaps
    caption: Gap to the bound, in %.
    suite: random
    measure: deviation
    columns: [G-GAH, CDS-GAH, P-GAH, Best GAH]
    against: [Best GAH, IG]
    published:
      4×4: [null, null, null, 0.00]
      5×4: [null, null, null, 0.00]
      6×5: [null, null, null, 0.00]
      7×7: [null, null, null, 0.00]
      8×7: [null, null, null, -4.55]
      10×12: [null, null, null, 3.13]
      12×12: [null, null, null, 2.80]
      15×18: [null, null, null, 0.70]
      23×25: [null, null, null, 2.67]
      30×25: [null, null, null, 3.49]

claims:
  - says: G-GAH improves on Gupta.
    exhibit: makespans
    test: ahead
    columns: [G-GAH]
    rivals: [Gupta]
  - says: CDS-GAH improves on CDS.
    exhibit: makespans
    test: ahead
    columns: [CDS-GAH]
    rivals: [CDS]
  - says: P-GAH improves on Palmer.
    exhibit: makespans
    test: ahead
    columns: [P-GAH]
    rivals: [Palmer]
  - says: No version is significantly better than the others.
    exhibit: gaps
    test: alike
    columns: [G-GAH, CDS-GAH, P-GAH]
  - says: The best of the three is 0.82 % from the bound.
    exhibit: gaps
    test: matches
    columns: [Best GAH]
    limit: 0.4
