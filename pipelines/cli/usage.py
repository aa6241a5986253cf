"""What `flowshop --help` prints."""

HELP = """\
flowshop: flow shop scheduling, composed by configuration.

  flowshop [key=value ...]          one run
  flowshop -m [key=a,b ...]         a sweep over every combination
  flowshop inspect FILE [key=value] how a file is understood, without a search
  flowshop list                     every preset and operator, with its parameters
  flowshop compile [key=value ...]  fill the kernel cache ahead of time
  flowshop ui [port=5000]           the MLflow UI on this folder's runs
  flowshop compare [experiment=X]   a table, significance tests and plots from tracked runs
  flowshop tune [key=SPACE ...]     search for the best settings, and write them as a preset
  flowshop reproduce PAPER          a paper's experiments: pga, hga, hcga, gah or dga

Examples
  flowshop instance=ta051
  flowshop instance=orders.xlsx objective=tardiness stop.seconds=30 output=plan
  flowshop instance=ta031 algorithm=hga crossover=[two_block,wsmgs_sjox] mutation=regeneration
  flowshop -m instance=ta001..ta010 algorithm=pga_single,dga_gais seed=0,1,2 experiment=study
  flowshop tune algorithm=cga instance=ta001..ta010 "population=range(10,200)" trials=60 output=tuned

Keys
  instance        ta001 to ta120, a file, FILE#NAME, FILE#3, or random:JOBSxMACHINES:SEED
  rows            jobs or machines, for a file that does not show which
  columns.*       job, machines, release, due, weight, family, quantity, ignore, machine, time: name columns;
                  ignore_rows, keep_rows: name rows; dates: dmy, mdy, serial, week, time_of_day or elapsed
  objective       makespan, flowtime, tardiness, late_jobs, max_lateness, changeover, or one of your own;
                  a weighted sum, {makespan:1,tardiness:5}; or two or three for a front, [makespan,flowtime]
  line.max_wait   longest wait between machines: a number (0 is no-wait), a table file, or random:SEED
  line.blocking   true if there are no buffers
  line.setups     a table of changeover times, or one for each machine: {Paint:colours.csv}
  line.parallel   identical machines at each stage: [1,2,1] or {Oven:2}
  line.alternatives  columns that are the machines of one stage: {Oven:[Old oven,New oven]}
  line.skip       true if a job with no time does not visit the stage
  line.transport  the time from leaving a stage to reaching the next: 2 or [2,0]
  line.shifts     "Mon-Fri 06:00-14:00, 14:30-22:00", or a table; needs clock.start
  line.interruptible, line.no_idle
                  false if operations cannot pause; true if machines cannot; or a list of stages
  line.machines   a table of all that, with a row for each machine; by default the workbook's sheet Machines
  algorithm       a preset; auto by default
  loop            island runs a genetic preset on several populations
  initialization, selection, crossover, mutation, local_search, replacement, acceptance, restart, guide
                  operators; initialization, crossover, mutation, local_search and restart also take lists
  GROUP.PARAMETER a parameter of the chosen operators, as in crossover.rate=0.9
  population      population size
  stages          for algorithm=chain: presets to run in turn, as in stages=[beam,hga]
  start           a warm start: [3,1,2], a saved schedule or result, or a run id
  stop.*          seconds, iterations, evaluations, stall, target: the first one met ends the run.
                  stop.preset=false lifts the preset's own rule
  checkpoint      a folder for the run's whole state; the same command carries on from it
  seed, threads   0, and all cores (one for under a second)
  output          also write the run's files to this folder
  clock.*         start and unit, for clock times in the schedule
  json            true prints one JSON object for each run, and nothing else
  experiment      the MLflow experiment
  tracking.*      uri, enabled
  resume          in a sweep, skip the runs that already finished

Keys of the other commands
  ui              port, experiment, tracking.uri
  compare         experiment, sweep, output, tracking.uri
  tune            trials, holdout, repeats, output, and those of a sweep
  reproduce       full, jobs, instances, seeds, stop.seconds, stop.evaluations, output, experiment, resume

Flags
  --config-dir DIR     add your own presets and operators; give it once for each folder
  --config-name FILE   run a stored config.yaml again, or with -m a sweep in hydra.sweeper.params
  --cfg job            print the configuration instead of running it
  --version, --help, and --hydra-help for Hydra's other flags

Tab completion in bash: eval "$(flowshop -sc install=bash)"
Exit status: 0 done; 2 bad input; 130 or 143 stopped by a signal, with the best schedule saved; 1 otherwise.
"""
