# Gene shift operators in a partheno-genetic algorithm, for makespan with limited waiting times.
title: "PGA: single-point against multi-point shift, with limited waiting times"
notes:
  - The paper's instances are unpublished. Ours are drawn alike, with times and waiting limits uniform on 1 to 99.
seeds: 1
subset: {}  # all of it is quick

suites:
  random:
    name: "{size}:{number}"
    overrides: ["instance=random:{size}:{number}", "line.max_wait=random:{number}"]
    sizes: [20x4, 20x6, 20x8, 20x10, 40x4, 40x6, 40x8, 40x10, 60x4, 60x6, 60x8, 60x10,
            80x4, 80x6, 80x8, 80x10, 100x4, 100x6, 100x8, 100x10]
    each: 10
    stands_in_for: 10

methods:
  ENEH: {overrides: [algorithm=neh], seeded: false}
  PGAS: {overrides: [algorithm=pga_single]}
  PGAM: {overrides: [algorithm=pga_multi]}

exhibits:
  improvement:
    title: Table I
    caption: Improvement over ENEH, in %.
    suite: random
    measure: improvement
    columns: [PGAS, PGAM]
    against: [ENEH, ENEH]
    published:
      20×4: [1.973, 0.771]
      20×6: [1.413, 0.760]
      20×8: [2.479, 0.817]
      20×10: [2.201, 0.890]
      40×4: [2.042, 0.517]
      40×6: [1.884, 0.258]
      40×8: [2.153, 0.595]
      40×10: [1.954, 0.444]
      60×4: [0.852, 0.116]
      60×6: [0.964, 0.158]
      60×8: [1.672, 0.234]
      60×10: [1.423, 0.191]
      80×4: [0.619, 0.027]
      80×6: [0.921, 0.165]
      80×8: [0.618, 0.065]
      80×10: [0.807, 0.115]
      100×4: [0.390, 0.066]
      100×6: [0.542, 0.092]
      100×8: [0.474, 0.042]
      100×10: [0.521, 0.074]
  seconds:
    title: Table I, times
    caption: Seconds a run; the paper's are of C# on a 1.5 GHz Core i3.
    suite: random
    measure: seconds
    columns: [PGAS, PGAM]
    published:
      20×4: [0.056, 0.078]
      20×6: [0.081, 0.104]
      20×8: [0.107, 0.131]
      20×10: [0.131, 0.155]
      40×4: [0.252, 0.344]
      40×6: [0.406, 0.512]
      40×8: [0.513, 0.611]
      40×10: [0.645, 0.744]
      60×4: [0.638, 0.870]
      60×6: [1.020, 1.260]
      60×8: [1.345, 1.573]
      60×10: [1.725, 1.972]
      80×4: [1.278, 1.684]
      80×6: [2.085, 2.485]
      80×8: [2.774, 3.201]
      80×10: [3.520, 4.007]
      100×4: [2.236, 2.891]
      100×6: [3.602, 4.340]
      100×8: [4.923, 5.561]
      100×10: [6.244, 7.019]
  convergence:
    title: Figure 2
    caption: The iteration of the last improvement, on average. The paper shows one instance of this size.
    suite: random
    sizes: [20x6]
    measure: last_gain
    columns: [PGAS, PGAM]
    against: [ENEH, ENEH]
    plot: convergence

claims:
  - says: The single-point shift beats the multi-point shift.
    exhibit: improvement
    test: ahead
    columns: [PGAS]
    rivals: [PGAM]
  - says: PGAS improves on ENEH as in Table I.
    exhibit: improvement
    test: matches
    columns: [PGAS]
    limit: 0.3
  - says: PGAM improves on ENEH as in Table I.
    exhibit: improvement
    test: matches
    columns: [PGAM]
    limit: 0.15
  - says: Both take under 8 s at every size.
    exhibit: seconds
    test: below
    columns: [PGAS, PGAM]
    limit: 8
