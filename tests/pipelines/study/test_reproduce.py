import pandas as pd
import pytest

from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.running.display import Display
from flowshop.pipelines.running.plan import make_plan
from flowshop.pipelines.running.run import run
from flowshop.pipelines.study.reproduction import exhibits
from flowshop.pipelines.study.reproduction.figures import Figures
from flowshop.pipelines.study.reproduction.paper import Claim, load_paper, paper_names
from flowshop.pipelines.study.reproduction.scope import Scope
from flowshop.pipelines.study.reproduction.verdicts import check_claim

SMALL_PGA = "reproduce pga jobs=20 instances=1 hydra/launcher=basic"


def figures(paper, key, value, cut=lambda trial: False, **options):
    """An exhibit's figures, had each run ended at `value(trial)` where the best known value is 1000."""
    scope = Scope(load_paper(paper), options)
    rows = [
        {"instance": each.case.name, "method": each.method, "seed": each.seed, "best_known": 1000}
        | {"value": value(each), "cut": cut(each), "seconds": 1}
        for each in scope.trials()
    ]
    return Figures(scope, scope.paper.exhibits[key], pd.DataFrame(rows).dropna())


@pytest.mark.slow_except("gah")
@pytest.mark.parametrize("name", paper_names())
def test_a_declaration_fits_together_and_every_method_can_run(name):
    paper, composer = load_paper(name), Composer()
    for method in paper.runs_of(list(paper.methods)):
        make_plan(composer.config(["instance=ta001", *paper.methods[method].overrides]))
    for exhibit in paper.exhibits.values():
        labels = {text for case in paper.suites[exhibit.suite].cases() for text in (case.name, case.size)}
        assert set(exhibit.published) <= labels | {"all"}
        assert {len(row) for row in exhibit.published.values()} <= {len(exhibit.columns)}
        assert set(exhibit.against) <= set(paper.methods)
        assert exhibit.published or set(exhibit.columns) <= set(paper.methods)
    for claim in paper.claims:
        assert {*claim.columns, *claim.rivals} <= set(paper.exhibits[claim.exhibit].columns)


@pytest.mark.parametrize(
    ("paper", "exhibit", "averages"),
    [
        ("hcga", "deviation", [8.82, 15.40, 11.88, 10.51]),
        ("hga", "plain", [0.589, 7.962, 2.769]),
        ("hga", "rivals", [1.364, 1.034, 0.152]),
        ("hga", "patterns", [0.190, 0.335, 0.353, 2.978, 0.401, 0.490]),  # misprinted as 2.967
        ("hga", "parts", [0.239, 3.018, 0.255, 0.273]),
        ("dga", "reeves", [1.047, 0.837, 0.773, 0.650, 0.518, 0.798, 0.461, 0.470, 0.318]),
        ("dga", "taillard", [1.999, 1.476, 0.933, 1.025, 0.942, 1.449, 0.941, 0.893, 0.778]),
    ],
)
def test_the_published_rows_give_the_published_averages(paper, exhibit, averages):
    rows = pd.DataFrame(load_paper(paper).exhibits[exhibit].published.values(), dtype=float)
    assert list(rows.mean()) == pytest.approx(averages, abs=0.006)


def test_full_takes_every_instance_and_seed_once():
    trials = Scope(load_paper("hga"), {"full": "true"}).trials()
    assert len(set(trials)) == len(trials) == 90 * (16 * 5 + 1) + 30 * (2 * 5 + 1)


@pytest.mark.slow
def test_the_reeves_instances_come_from_the_users_file(shared_data):
    scope = Scope(load_paper("dga"), {"full": "true", "reeves": str(shared_data / "orlib/flowshop1.txt")})
    cases = scope.cases(scope.paper.exhibits["reeves"])
    plans = [make_plan(config) for config in map(Composer().config, (c.overrides for c in cases))]
    assert [f"{each.problem.jobs}×{each.problem.machines}" for each in plans] == [c.size for c in cases]
    assert len(cases) == 21


def test_a_table_shows_ours_beside_the_papers():
    (table,) = exhibits.blocks("", figures("hcga", "deviation", lambda trial: 1000 + trial.case.jobs))
    assert table.rows[0] == ["20×5", "2.00 (6.71)", "2.00 (9.40)", "2.00 (10.82)", "2.00 (9.49)"]
    assert table.rows[-1][:2] == ["mean", "5.67 (8.82)"]


def test_the_best_of_variants_needs_them_all():
    values = {"GAI": 1030, "GAS": 1010, "GASI": 1020, "GAIS": 1040}
    lost = load_paper("dga").suites["taillard"].cases()[0], "GAS"
    ours = figures("dga", "taillard", lambda each: None if each[:2] == lost else values[each.method])
    assert ours.ours["DGA"].isna().tolist() == [True] + [False] * (len(ours.ours) - 1)
    assert ours.ours["DGA"].mean() == pytest.approx(1)


@pytest.mark.parametrize(
    ("test", "hcga", "word"),
    [
        ("ahead", lambda jobs: 1050, "holds"),
        ("ahead", lambda jobs: 1150, "does not hold"),
        ("ahead", lambda jobs: 1100, "unclear"),
        ("always_ahead", lambda jobs: 1050, "holds"),
        ("always_ahead", lambda jobs: 1101 if jobs == 20 else 1050, "holds in part"),
        (
            "matches",
            lambda jobs: 1090,
            "unclear",
        ),  # the sizes differ too much from the paper's for 27 to tell
        ("matches", lambda jobs: 1050, "ours is better"),
        ("matches", lambda jobs: 1150, "ours is worse"),
        ("below", lambda jobs: 1009, "holds"),
        ("below", lambda jobs: 1011 if jobs == 20 else 1000, "does not hold"),
    ],
)
def test_verdicts(test, hcga, word):
    ours = figures("hcga", "deviation", lambda each: hcga(each.case.jobs) if each.method == "HCGA" else 1100)
    claim = Claim("", "deviation", test, ["HCGA"], ["CDS"] * ("ahead" in test), limit=1)
    assert check_claim(claim, ours).word == word


@pytest.mark.slow_except("1-*")
@pytest.mark.parametrize(
    ("instances", "word", "evidence"),
    [
        (1, "unclear", "too few instances"),
        (3, "unclear", "±"),
        (10, "holds", "PAL 14.16 against 14.15, CDS 10.48 against 10.42"),
    ],
)
def test_palmer_and_cds_match_the_paper_once_all_their_instances_are_run(instances, word, evidence):
    scope, composer = Scope(load_paper("hcga"), {"jobs": "20", "instances": str(instances)}), Composer()
    rows = []
    for trial in (each for each in scope.trials() if each.method in ("PAL", "CDS")):
        config = composer.config([*scope.overrides(trial), "tracking.enabled=false"])
        result = run(make_plan(config), Display()).result
        row = {"instance": trial.case.name, "method": trial.method, "seed": 0, "cut": False}
        rows.append(row | {"value": result.value, "best_known": result.best_known})
    claim = scope.paper.claims[-1]
    verdict = check_claim(claim, Figures(scope, scope.paper.exhibits[claim.exhibit], pd.DataFrame(rows)))
    assert verdict.word == word and evidence in verdict.evidence


@pytest.mark.slow_except("*0-gah", "*0-hcga")
@pytest.mark.parametrize("name", paper_names())
@pytest.mark.parametrize("value", [lambda trial: 1000, lambda trial: 1000 + 50 * len(trial.method)])
def test_one_instance_settles_no_claim(name, value):
    paper = load_paper(name)
    jobs = min(case.jobs for suite in paper.suites.values() for case in suite.cases())
    for claim in paper.claims:
        ours = figures(name, claim.exhibit, value, jobs=str(jobs), instances="1")
        assert check_claim(claim, ours).word in ("unclear", "not run"), claim.says


def test_a_tolerance_as_large_as_the_figure_confirms_nothing():
    ours = figures(
        "gah", "gaps", lambda trial: 1000, jobs="7", instances="10"
    )  # the paper's gaps are 0 there
    word, evidence = check_claim(load_paper("gah").claims[-1], ours)
    assert word == "unclear" and "over half of the paper's figure" in evidence


def test_a_claim_about_every_size_holds_only_in_part_on_some():
    ours = figures("hcga", "deviation", lambda trial: 1005, jobs="20")
    verdict = check_claim(Claim("", "deviation", "below", ["HCGA"], limit=1), ours)
    assert verdict.word == "holds in part" and "3 of 9 sizes" in verdict.evidence


def test_fewer_seeds_than_the_papers_neither_flatter_nor_refute():
    claims = {claim.test: claim for claim in load_paper("hga").claims}
    for seeds, below, matches in (("1", "unclear", "unclear"), ("5", "holds in part", "ours is worse")):
        for test, word in (("below", below), ("matches", matches)):
            ours = figures("hga", claims[test].exhibit, lambda trial: 10**6, seeds=seeds, jobs="20")
            assert check_claim(claims[test], ours).word == word


def test_a_verdict_says_where_our_reading_was_chosen_on_its_instances():
    ours = figures("hcga", "deviation", lambda trial: 1090)
    said = [
        "chosen on these instances" in check_claim(claim, ours).evidence
        for claim in load_paper("hcga").claims
    ]
    assert said == [True, False, True, False]


def test_runs_cut_short_are_marked_and_are_no_evidence():
    def cut(trial):
        return trial.case.jobs > 20

    ours = figures("hcga", "deviation", lambda trial: 2000 if cut(trial) else 1085, cut, instances="10")
    (table,) = exhibits.blocks("", ours)
    assert (table.rows[3][1], table.rows[-1][1]) == ("100.00* (4.79)", "8.50 (8.51)")
    claim = Claim("", "deviation", "matches", ["HCGA"], limit=0.1)
    assert check_claim(claim, ours).word == "holds"
    assert check_claim(claim, figures("hcga", "deviation", lambda _: 1000, lambda _: True)).word == "not run"


@pytest.mark.slow
def test_a_reproduction_runs_and_resumes_to_the_same_figures(flowshop, client, folder):
    first = flowshop(f"{SMALL_PGA} output=first")
    assert first.status == 0
    assert "12 runs on 4 of 200 instances" in first.out
    value = pd.read_csv("first/runs.csv").query("instance == '20x4:1'").set_index("method")["value"]
    assert f"{100 * (1 - value['PGAS'] / value['ENEH']):.2f} (1.97)" in first.out
    assert len(pd.read_csv("first/claims.csv")) == 4
    second = flowshop(f"{SMALL_PGA} output=second resume=true")
    assert "12 skipped" in second.err
    for name in ("reproduction.md", "reproduction.tex", "convergence.svg"):
        assert (folder / "first" / name).read_bytes() == (folder / "second" / name).read_bytes()


def test_a_limit_is_stated_and_untracked_files_are_kept(flowshop, folder):
    answer = flowshop(f"{SMALL_PGA} stop.evaluations=500 tracking.enabled=false")
    assert "cut short at stop.evaluations=500" in answer.out
    assert set(pd.read_csv("reproduction/claims.csv")["verdict"]) == {"not run"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Name the paper first"),
        ("hgaa", "Did you mean 'hga'"),
        ("pga ful=true", "Did you mean 'full'"),
        ("pga full=yes", "true or false"),
        ("pga seeds=0", "whole number"),
        ("pga jobs=5", "nothing to run"),
        ("pga stop.seconds=soon jobs=20 instances=1", "stop.seconds must be"),
        ("dga reeves=absent.txt", "absent.txt"),
    ],
)
def test_refusals(flowshop, folder, arguments, message):
    answer = flowshop(f"reproduce {arguments}")
    assert answer.status == 2
    assert message in answer.err
    assert not list(folder.iterdir())
