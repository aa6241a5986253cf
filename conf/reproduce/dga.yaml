# Silva, Viana and Silva (2020), International Journal of Engineering and Science 10(9).
title: "DGA: Silva, Viana and Silva (2020), makespan"
notes:
  - Our deviations are from today's best known values. DGA is the best of its four variants, as in the paper.
  - Our readings of 1P, 2P and the population were chosen on Reeves's instances, but not on Taillard's.
  - A column with brackets only is a rival whose figures the paper quotes.
seeds: 1
subset: {jobs: 30, instances: 3}

suites:
  reeves:
    name: "reC{number:02}"
    overrides: ["instance={file}#reC{number:02}"]
    sizes: [20x5, 20x10, 20x15, 30x10, 30x15, 50x10, 75x20]
    each: 3
    step: 2
    file: reeves
    source: OR-Library's flowshop1.txt
  taillard:
    name: "ta{number:03}"
    overrides: ["instance=ta{number:03}"]
    sizes: [20x5, 20x10, 20x20, 50x5, 50x10, 50x20, 100x5, 100x10, 100x20]
    each: 10

methods:
  GAI: {overrides: [algorithm=dga_gai], seeded: false}
  GAS: {overrides: [algorithm=dga_gas], seeded: false}
  GASI: {overrides: [algorithm=dga_gasi], seeded: false}
  GAIS: {overrides: [algorithm=dga_gais], seeded: false}
  DGA: {best_of: [GAI, GAS, GASI, GAIS]}
  1P: {overrides: [algorithm=dga_gais, "restart=[]", crossover=one_point], seeded: false}
  2P: {overrides: [algorithm=dga_gais, "restart=[]", crossover=two_point], seeded: false}
  PM: {overrides: [algorithm=dga_gais, "restart=[]", crossover=pmx], seeded: false}
  2B: {overrides: [algorithm=dga_gais, "restart=[]", crossover=two_block], seeded: false}
  NPop 30: {overrides: [algorithm=dga_gais, "restart=[]", population=30], seeded: false}
  NPop 40: {overrides: [algorithm=dga_gais, "restart=[]", population=40], seeded: false}
  NPop 50: {overrides: [algorithm=dga_gais, "restart=[]", population=50], seeded: false}
  NPop 60: {overrides: [algorithm=dga_gais, "restart=[]", population=60], seeded: false}
  NPop 70: {overrides: [algorithm=dga_gais, "restart=[]", population=70], seeded: false}
  NPop 80: {overrides: [algorithm=dga_gais, "restart=[]", population=80], seeded: false}
  NPop 90: {overrides: [algorithm=dga_gais, "restart=[]", population=90], seeded: false}
  NPop 100: {overrides: [algorithm=dga_gais, "restart=[]", population=100], seeded: false}
  NPop 110: {overrides: [algorithm=dga_gais, "restart=[]", population=110], seeded: false}
  NPop 120: {overrides: [algorithm=dga_gais, "restart=[]", population=120], seeded: false}
  NPop 130: {overrides: [algorithm=dga_gais, "restart=[]", population=130], seeded: false}
  NPop 140: {overrides: [algorithm=dga_gais, "restart=[]", population=140], seeded: false}
  NPop 150: {overrides: [algorithm=dga_gais, "restart=[]", population=150], seeded: false}
  NPop 160: {overrides: [algorithm=dga_gais, "restart=[]", population=160], seeded: false}
  NPop 170: {overrides: [algorithm=dga_gais, "restart=[]", population=170], seeded: false}
  NPop 180: {overrides: [algorithm=dga_gais, "restart=[]", population=180], seeded: false}
  NPop 190: {overrides: [algorithm=dga_gais, "restart=[]", population=190], seeded: false}
  NPop 200: {overrides: [algorithm=dga_gais, "restart=[]", population=200], seeded: false}

exhibits:
  crossovers:
    title: Table 1
    caption: Each crossover alone, without restarts. Deviation from the best known value, in %.
    suite: reeves
    measure: deviation
    rows: instance
    columns: [1P, 2P, PM, 2B]
    published:
      reC01: [3.85, 0.16, 0.16, 0.16]
      reC03: [0.72, 0.18, 1.17, 0.45]
      reC05: [0.24, 0.24, 2.17, 1.45]
      reC07: [1.15, 2.11, 1.15, 2.30]
      reC09: [2.41, 2.41, 0.98, 1.43]
      reC11: [2.66, 0.00, 3.14, 1.54]
      reC13: [0.78, 1.09, 1.45, 2.18]
      reC15: [2.31, 0.72, 1.03, 2.46]
      reC17: [1.95, 1.68, 6.62, 3.42]
      reC19: [4.83, 2.96, 2.10, 6.16]
      reC21: [5.16, 3.22, 4.26, 3.67]
      reC23: [2.39, 2.88, 3.53, 6.96]
      reC25: [8.79, 3.54, 5.01, 6.53]
      reC27: [4.00, 3.08, 2.70, 5.77]
      reC29: [9.31, 4.33, 8.92, 9.14]
      reC31: [5.48, 4.47, 9.43, 8.24]
      reC33: [4.01, 3.21, 3.79, 5.52]
      reC35: [3.51, 3.48, 3.23, 3.27]
      reC37: [10.32, 8.24, 9.74, 10.75]
      reC39: [10.42, 8.32, 7.73, 8.39]
      reC41: [12.10, 8.85, 12.76, 12.40]
  reeves:
    title: Table 2
    caption: Reeves's instances. Deviation from the best known value, in %.
    suite: reeves
    measure: deviation
    rows: instance
    columns: [HDE, LHDE, DDE, SGDE, GAI, GAS, GASI, GAIS, DGA]
    published:
      reC01: [0.16, 0.00, 0.16, 0.00, 0.00, 0.16, 0.00, 0.00, 0.00]
      reC03: [0.00, 0.00, 0.00, 0.00, 0.00, 0.18, 0.00, 0.00, 0.00]
      reC05: [0.24, 0.24, 0.24, 0.24, 0.24, 0.24, 0.00, 0.24, 0.00]
      reC07: [0.00, 0.00, 0.00, 0.00, 0.00, 1.15, 1.15, 0.00, 0.00]
      reC09: [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00]
      reC11: [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00]
      reC13: [0.10, 0.00, 0.00, 0.00, 0.26, 0.26, 0.10, 0.16, 0.10]
      reC15: [0.00, 0.00, 0.05, 0.00, 0.00, 0.05, 0.00, 0.00, 0.00]
      reC17: [0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00]
      reC19: [0.86, 0.57, 0.29, 0.29, 0.81, 0.29, 0.29, 0.29, 0.29]
      reC21: [1.44, 1.44, 1.44, 1.44, 1.39, 1.44, 1.44, 1.44, 1.39]
      reC23: [0.50, 0.50, 0.55, 0.50, 0.70, 0.15, 0.15, 0.45, 0.15]
      reC25: [1.15, 0.96, 0.80, 0.68, 0.36, 1.15, 0.24, 0.48, 0.24]
      reC27: [1.10, 0.84, 1.10, 0.80, 0.97, 1.10, 0.80, 0.97, 0.80]
      reC29: [1.09, 0.57, 1.36, 0.57, 0.13, 1.14, 0.35, 1.44, 0.13]
      reC31: [2.59, 1.94, 1.35, 1.25, 0.26, 0.69, 0.26, 0.26, 0.26]
      reC33: [0.83, 0.83, 0.83, 0.45, 0.51, 0.96, 0.00, 0.83, 0.00]
      reC35: [0.00, 0.00, 0.00, 0.00, 0.00, 0.61, 0.00, 0.00, 0.00]
      reC37: [4.48, 3.43, 3.27, 2.89, 2.36, 2.81, 1.72, 1.51, 1.51]
      reC39: [3.11, 2.83, 1.65, 1.69, 1.00, 1.95, 1.45, 0.71, 0.71]
      reC41: [4.33, 3.43, 3.15, 2.84, 1.88, 2.44, 1.73, 1.09, 1.09]
  taillard:
    title: Table 4
    caption: Taillard's instances. Deviation from the best known value, in %.
    suite: taillard
    measure: deviation
    columns: [GAM, GARe, GARu, SGDE, GAI, GAS, GASI, GAIS, DGA]
    published:
      20×5: [0.53, 0.62, 0.25, 0.00, 0.10, 0.53, 0.10, 0.10, 0.10]
      20×10: [1.61, 1.71, 0.64, 0.08, 0.20, 0.50, 0.07, 0.08, 0.00]
      20×20: [1.36, 1.31, 0.40, 0.07, 0.07, 0.28, 0.09, 0.07, 0.05]
      50×5: [0.23, 0.16, 0.06, 0.03, 0.25, 0.46, 0.34, 0.22, 0.15]
      50×10: [3.27, 2.00, 1.46, 1.32, 1.08, 1.94, 1.28, 1.07, 0.83]
      50×20: [4.75, 3.58, 2.47, 3.91, 2.94, 4.07, 2.76, 2.74, 2.57]
      100×5: [0.22, 0.11, 0.06, 0.21, 0.33, 0.59, 0.44, 0.31, 0.31]
      100×10: [1.34, 0.67, 0.52, 0.58, 0.76, 1.30, 0.76, 0.61, 0.53]
      100×20: [4.68, 3.12, 2.54, 3.01, 2.75, 3.37, 2.62, 2.84, 2.47]
  population:
    title: Figure 7
    caption: Deviation in % by population size, without restarts. The paper's mean is of all 21 instances.
    suite: reeves
    measure: deviation
    rows: column
    columns: [NPop 30, NPop 40, NPop 50, NPop 60, NPop 70, NPop 80, NPop 90, NPop 100, NPop 110,
              NPop 120, NPop 130, NPop 140, NPop 150, NPop 160, NPop 170, NPop 180, NPop 190, NPop 200]
    subset: [NPop 30, NPop 50, NPop 80, NPop 120, NPop 200]
    plot: means
    published:  # the text gives only the last point
      all: [null, null, null, null, null, null, null, null, null,
            null, null, null, null, null, null, null, null, 2.41]

claims:
  - says: 2P is the best crossover.
    fitted: true
    exhibit: crossovers
    test: ahead
    columns: [2P]
    rivals: [1P, PM, 2B]
  - says: Alone, the crossovers deviate as in Table 1.
    fitted: true
    exhibit: crossovers
    test: matches
    columns: [1P, 2P, PM, 2B]
    limit: 1
  - says: A population of 200 beats those of up to 110.
    fitted: true
    exhibit: population
    test: ahead
    columns: [NPop 200]
    rivals: [NPop 30, NPop 40, NPop 50, NPop 60, NPop 70, NPop 80, NPop 90, NPop 100, NPop 110]
  - says: DGA deviates by 0.318 % on Reeves's instances.
    fitted: true
    exhibit: reeves
    test: matches
    columns: [DGA]
    limit: 0.1
  - says: DGA beats SGDE and the other rivals on Reeves's instances.
    fitted: true
    exhibit: reeves
    test: ahead
    columns: [DGA]
    rivals: [HDE, LHDE, DDE, SGDE]
  - says: DGA deviates by 0.778 % on Taillard's instances.
    exhibit: taillard
    test: matches
    columns: [DGA]
    limit: 0.2
  - says: DGA beats GARu, SGDE and the other rivals on Taillard's instances.
    exhibit: taillard
    test: ahead
    columns: [DGA]
    rivals: [GAM, GARe, GARu, SGDE]
  - says: GAS is the weakest variant.
    exhibit: taillard
    test: ahead
    columns: [GAI, GASI, GAIS]
    rivals: [GAS]
