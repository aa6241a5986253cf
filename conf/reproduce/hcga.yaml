# Silva and Soma (2008), International Journal of Computer Science and Network Security 8(9).
title: "HCGA: Silva and Soma (2008), makespan"
notes:
  - Our deviations are from today's best known values, some of which are lower than those of 2008.
  - HCGA is the preset hcga_paper. The preset hcga has a much stronger 3-opt.
  - Its 3-opt was chosen to fit Table 1, and its distance between jobs on the odd-numbered of these instances.
  - The heuristic that builds HCGA's populations is our own reading, since its source could not be found.
  - The paper quotes its annealing figures from elsewhere, without settings. Ours are of the preset sa.
seeds: 1
subset: {instances: 3}

suites:
  taillard:
    name: "ta{number:03}"
    overrides: ["instance=ta{number:03}"]
    sizes: [20x5, 20x10, 20x20, 50x5, 50x10, 50x20, 100x5, 100x10, 100x20]
    each: 10

methods:
  HCGA: {overrides: [algorithm=hcga_paper], seeded: false}
  SA: {overrides: [algorithm=sa]}
  PAL: {overrides: [algorithm=palmer], seeded: false}
  CDS: {overrides: [algorithm=cds], seeded: false}

exhibits:
  deviation:
    title: Table 1
    caption: Deviation from the best known value, in %.
    suite: taillard
    measure: deviation
    columns: [HCGA, SA, PAL, CDS]
    published:
      20×5: [6.71, 9.40, 10.82, 9.49]
      20×10: [10.64, 18.60, 15.28, 12.13]
      20×20: [8.19, 32.60, 16.34, 9.64]
      50×5: [4.79, 3.00, 5.34, 6.10]
      50×10: [12.39, 17.00, 14.03, 12.98]
      50×20: [18.05, 28.00, 17.94, 15.77]
      100×5: [3.77, 4.00, 2.51, 5.13]
      100×10: [4.53, 11.00, 9.13, 9.15]
      100×20: [10.32, 15.00, 15.55, 14.19]

claims:
  - says: HCGA beats Palmer and CDS.
    fitted: true
    exhibit: deviation
    test: ahead
    columns: [HCGA]
    rivals: [PAL, CDS]
  - says: Annealing is the worst of the four.
    exhibit: deviation
    test: ahead
    columns: [HCGA, PAL, CDS]
    rivals: [SA]
  - says: HCGA deviates by 8.82 %.
    fitted: true
    exhibit: deviation
    test: matches
    columns: [HCGA]
    limit: 1
  - says: Palmer deviates by 11.88 % and CDS by 10.51 %.
    exhibit: deviation
    test: matches
    columns: [PAL, CDS]
    limit: 1
