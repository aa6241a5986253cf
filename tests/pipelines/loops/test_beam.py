import model
import pytest

from flowshop.operators.engines.tree.beam import Beam


@pytest.fixture
def passes(solved, monkeypatch):
    """Each pass's width, and the value that it had to beat."""
    seen, run = [], Beam.run

    def watched(beam, guidance, most, window, planner):
        seen.append((most, beam.search.best_value))
        return run(beam, guidance, most, window, planner)

    def of(*problem):
        solved(
            model.random_problem(*problem, top=99), "algorithm=beam", "stop.iterations=3", "stop.seconds=null"
        )
        return seen

    monkeypatch.setattr(Beam, "run", watched)
    return of


@pytest.mark.parametrize("seed", range(3))
def test_narrow_passes_precede_a_wide_pass_until_they_stop_improving(passes, seed):
    widths, values = zip(*passes(100, 20, seed), strict=True)
    assert widths == (32, 128, *[42] * (len(widths) - 3), 512)
    failures = len(values) - 1 - values.index(values[-1], 2)
    assert failures == (1 if values[2] == values[-1] else 3)


@pytest.mark.parametrize("problem", [(50, 20), (100, 20, 0, "flowtime")])
def test_no_narrow_passes_where_the_target_counts_for_little(passes, problem):
    assert [width for width, _ in passes(*problem)] == [32, 128, 512]
