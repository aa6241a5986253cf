# Zhang, Li and Wang (2009), European Journal of Operational Research.
title: "HGA: Zhang, Li and Wang (2009), total flowtime"
notes:
  - Deviations are from the best run in the same table, so fewer seeds than the paper's five make them smaller.
  - With fewer seeds, the best value in Table 8 is likely to be higher.
  - The stop rule of CGA and HGA_NLS, and that RZ and FPE repeat, were chosen on these instances, by Tables 3 and 8.
seeds: 5
subset: {jobs: 50, instances: 3, seeds: 1}

suites:
  taillard:
    name: "ta{number:03}"
    overrides: ["instance=ta{number:03}"]
    sizes: [20x5, 20x10, 20x20, 50x5, 50x10, 50x20, 100x5, 100x10, 100x20, 200x10, 200x20, 500x20]
    each: 10

methods:
  HGA: {overrides: [algorithm=hga]}
  HGA_NLS: {overrides: [algorithm=hga_nls]}
  HGA_BI: {overrides: [algorithm=hga_bi]}
  HGA_RI: {overrides: [algorithm=hga_ri]}
  HGA_2G: {overrides: [algorithm=hga_2g]}
  HGA_3G: {overrides: [algorithm=hga_3g]}
  HGA_NLR: {overrides: [algorithm=hga_nlr]}
  HGA_NG: {overrides: [algorithm=hga_ng]}
  CGA: {overrides: [algorithm=cga]}
  PSO_LS: {overrides: [algorithm=pso_ls]}
  PSO_NLS: {overrides: [algorithm=pso]}
  ICH2: {overrides: [algorithm=ich2], seeded: false}
  Pe 0.2: {overrides: [algorithm=hga, crossover.wsmgs_sjox.elite=0.2, stop.stall=10]}
  Pe 0.4: {overrides: [algorithm=hga, crossover.wsmgs_sjox.elite=0.4, stop.stall=10]}
  Pe 0.5: {overrides: [algorithm=hga, crossover.wsmgs_sjox.elite=0.5, stop.stall=10]}
  Pe 0.6: {overrides: [algorithm=hga, crossover.wsmgs_sjox.elite=0.6, stop.stall=10]}
  Pe 0.8: {overrides: [algorithm=hga, crossover.wsmgs_sjox.elite=0.8, stop.stall=10]}

exhibits:
  elite:
    title: Table 1
    caption: By the elite's share, deviation from the best of these runs, in %.
    suite: taillard
    sizes: &up_to_100_jobs [20x5, 20x10, 20x20, 50x5, 50x10, 50x20, 100x5, 100x10, 100x20]
    measure: deviation
    columns: &elite [Pe 0.2, Pe 0.4, Pe 0.5, Pe 0.6, Pe 0.8]
    against: *elite
    published:
      20×5: [0.1265, 0.1021, 0.0821, 0.1132, 0.1483]
      20×10: [0.1840, 0.1506, 0.1236, 0.1076, 0.1484]
      20×20: [0.2698, 0.2260, 0.2163, 0.0949, 0.1929]
      50×5: [0.3562, 0.2426, 0.3274, 0.3108, 0.2817]
      50×10: [0.3758, 0.3728, 0.3684, 0.4193, 0.3090]
      50×20: [0.3610, 0.4055, 0.3314, 0.2026, 0.3841]
      100×5: [0.3421, 0.3631, 0.3086, 0.2018, 0.1752]
      100×10: [0.3421, 0.2874, 0.2475, 0.1845, 0.4027]
      100×20: [0.2578, 0.3142, 0.2483, 0.2014, 0.3014]
  plain:
    title: Table 3
    caption: Without local search, deviation from the best of these runs, in %.
    suite: taillard
    sizes: *up_to_100_jobs
    measure: deviation
    columns: &plain [HGA_NLS, CGA, PSO_NLS]
    against: *plain
    published:
      20×5: [1.151, 4.719, 1.259]
      20×10: [1.330, 3.744, 0.771]
      20×20: [1.731, 2.786, 0.950]
      50×5: [0.124, 10.184, 2.950]
      50×10: [0.324, 8.054, 2.391]
      50×20: [0.393, 6.241, 1.693]
      100×5: [0.006, 14.491, 6.192]
      100×10: [0.160, 12.943, 5.293]
      100×20: [0.081, 8.494, 3.426]
  rivals:
    title: Table 4
    caption: Against its rivals, deviation from the best of these runs, in %.
    suite: taillard
    measure: deviation
    columns: &rivals [ICH2, PSO_LS, HGA]
    against: *rivals
    published:
      20×5: [1.034, 0.172, 0.025]
      20×10: [1.308, 0.308, 0.055]
      20×20: [1.447, 0.384, 0.033]
      50×5: [1.275, 0.828, 0.144]
      50×10: [1.927, 1.378, 0.222]
      50×20: [2.395, 1.652, 0.288]
      100×5: [0.765, 0.981, 0.125]
      100×10: [1.512, 1.379, 0.230]
      100×20: [2.353, 1.588, 0.336]
      200×10: [0.855, 1.416, 0.182]
      200×20: [1.337, 1.287, 0.179]
      500×20: [0.160, null, 0.0]
  seconds:
    title: Table 4, times
    caption: Seconds a run; the paper's are of Java on a 2.93 GHz Pentium 4.
    suite: taillard
    measure: seconds
    columns: *rivals
    published:
      20×5: [0.015, 2.276, 2.175]
      20×10: [0.016, 3.472, 4.136]
      20×20: [0.031, 6.065, 7.574]
      50×5: [0.234, 23.098, 40.854]
      50×10: [0.360, 41.001, 111.743]
      50×20: [0.578, 79.840, 189.980]
      100×5: [2.234, 155.439, 461.329]
      100×10: [3.765, 297.054, 826.764]
      100×20: [5.603, 580.393, 2014.957]
      200×10: [41.406, 2153.648, 8515.007]
      200×20: [72.125, 4472.054, 17849.583]
      500×20: [1987.324, null, 50000]
  patterns:
    title: Table 5
    caption: By pattern of local search, deviation from the best of these runs, in %.
    suite: taillard
    sizes: *up_to_100_jobs
    measure: deviation
    columns: &patterns [HGA, HGA_BI, HGA_RI, HGA_NLS, HGA_2G, HGA_3G]
    against: *patterns
    published:
      20×5: [0.025, 0.085, 0.078, 2.127, 0.076, 0.127]
      20×10: [0.051, 0.080, 0.087, 2.513, 0.114, 0.122]
      20×20: [0.033, 0.094, 0.071, 2.385, 0.080, 0.107]
      50×5: [0.176, 0.322, 0.344, 2.171, 0.389, 0.516]
      50×10: [0.293, 0.530, 0.521, 4.035, 0.599, 0.743]
      50×20: [0.346, 0.594, 0.583, 4.548, 0.598, 0.740]
      100×5: [0.132, 0.292, 0.308, 1.169, 0.377, 0.467]
      100×10: [0.297, 0.421, 0.540, 2.988, 0.570, 0.640]
      100×20: [0.355, 0.596, 0.645, 4.865, 0.804, 0.949]
  parts:
    title: Table 6
    caption: With one part left out, deviation from the best of these runs, in %.
    suite: taillard
    sizes: *up_to_100_jobs
    measure: deviation
    columns: &parts [HGA, HGA_NLS, HGA_NLR, HGA_NG]
    against: *parts
    published:
      20×5: [0.025, 2.127, 0.023, 0.022]
      20×10: [0.055, 2.517, 0.050, 0.047]
      20×20: [0.033, 2.385, 0.038, 0.030]
      50×5: [0.263, 2.260, 0.236, 0.353]
      50×10: [0.369, 4.114, 0.363, 0.405]
      50×20: [0.374, 4.577, 0.383, 0.422]
      100×5: [0.249, 1.286, 0.252, 0.256]
      100×10: [0.365, 3.059, 0.432, 0.393]
      100×20: [0.422, 4.835, 0.518, 0.532]
  best:
    title: Table 8
    caption: Total flowtime, the best over the seeds. The paper has a few of its values from other methods.
    suite: taillard
    measure: best
    rows: instance
    columns: [HGA]
    published: {
      ta001: [14033], ta002: [15151], ta003: [13301], ta004: [15447], ta005: [13529],
      ta006: [13123], ta007: [13548], ta008: [13948], ta009: [14295], ta010: [12943],
      ta011: [20911], ta012: [22440], ta013: [19833], ta014: [18710], ta015: [18641],
      ta016: [19245], ta017: [18363], ta018: [20241], ta019: [20330], ta020: [21320],
      ta021: [33623], ta022: [31587], ta023: [33920], ta024: [31661], ta025: [34557],
      ta026: [32564], ta027: [32922], ta028: [32412], ta029: [33600], ta030: [32262],
      ta031: [64956], ta032: [68298], ta033: [63513], ta034: [68571], ta035: [69562],
      ta036: [67111], ta037: [66318], ta038: [64418], ta039: [63157], ta040: [69141],
      ta041: [87593], ta042: [83517], ta043: [80316], ta044: [86953], ta045: [86905],
      ta046: [87008], ta047: [89155], ta048: [87192], ta049: [86086], ta050: [88363],
      ta051: [125850], ta052: [119442], ta053: [117315], ta054: [121114], ta055: [118975],
      ta056: [120955], ta057: [123740], ta058: [122940], ta059: [122123], ta060: [124936],
      ta061: [254762], ta062: [243850], ta063: [239173], ta064: [228705], ta065: [241432],
      ta066: [233698], ta067: [241650], ta068: [232734], ta069: [249920], ta070: [244131],
      ta071: [300507], ta072: [277109], ta073: [290468], ta074: [303443], ta075: [286647],
      ta076: [272764], ta077: [282373], ta078: [293067], ta079: [304330], ta080: [293932],
      ta081: [369652], ta082: [376067], ta083: [373199], ta084: [374832], ta085: [371268],
      ta086: [375463], ta087: [376353], ta088: [387189], ta089: [378657], ta090: [382004],
      ta091: [1050564], ta092: [1040604], ta093: [1050785], ta094: [1038885], ta095: [1041510],
      ta096: [1013421], ta097: [1061285], ta098: [1049007], ta099: [1026991], ta100: [1038016],
      ta101: [1235238], ta102: [1254529], ta103: [1274798], ta104: [1245656], ta105: [1236246],
      ta106: [1237754], ta107: [1248821], ta108: [1249644], ta109: [1237428], ta110: [1253075],
      ta111: [6723143], ta112: [6844840], ta113: [6772110], ta114: [6809460], ta115: [6742209],
      ta116: [6729388], ta117: [6706950], ta118: [6795769], ta119: [6736573], ta120: [6764295],
    }

claims:
  - says: An elite of 0.6 does best.
    exhibit: elite
    test: ahead
    columns: [Pe 0.6]
    rivals: [Pe 0.2, Pe 0.4, Pe 0.5, Pe 0.8]
  - says: Without local search, HGA beats CGA and PSO.
    fitted: true
    exhibit: plain
    test: ahead
    columns: [HGA_NLS]
    rivals: [CGA, PSO_NLS]
  - says: CGA is the worst of the three.
    fitted: true
    exhibit: plain
    test: ahead
    columns: [HGA_NLS, PSO_NLS]
    rivals: [CGA]
  - says: HGA beats ICH2 and PSO_LS in every size.
    exhibit: rivals
    test: always_ahead
    columns: [HGA]
    rivals: [ICH2, PSO_LS]
  - says: HGA deviates by less than 0.4 % in every size.
    exhibit: rivals
    test: below
    columns: [HGA]
    limit: 0.4
  - says: Local search on all children beats local search on some.
    exhibit: patterns
    test: ahead
    columns: [HGA]
    rivals: [HGA_BI, HGA_RI, HGA_2G, HGA_3G]
  - says: Leaving out local search costs the most.
    exhibit: parts
    test: ahead
    columns: [HGA, HGA_NLR, HGA_NG]
    rivals: [HGA_NLS]
  - says: The LR start helps.
    exhibit: parts
    test: ahead
    columns: [HGA]
    rivals: [HGA_NLR]
  - says: The artificial chromosome helps.
    exhibit: parts
    test: ahead
    columns: [HGA]
    rivals: [HGA_NG]
  - says: HGA reaches the values of Table 8.
    fitted: true
    exhibit: best
    test: matches
    columns: [HGA]
    limit: 0.2
