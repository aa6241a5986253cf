"""The papers' worked examples, and the properties that they state. Jobs count from 1, as they do there."""

import itertools
from collections import Counter

import model
import numpy as np
import pytest
import sample
from sample import digits, rows

from flowshop.operators import selection
from flowshop.operators.acceptance import annealing
from flowshop.operators.crossover.order import one_point, two_block, two_point
from flowshop.operators.crossover.pairs import middles, tails
from flowshop.operators.crossover.partitioned import partitioned
from flowshop.operators.crossover.sjox import artificial, sjox, wsmgs_sjox
from flowshop.operators.initialization.pop_inic import rotations
from flowshop.operators.initialization.rules import johnson
from flowshop.operators.mutation.regeneration import regeneration
from flowshop.operators.mutation.shift import multi_shift, single_shift
from flowshop.operators.mutation.swap import swap
from flowshop.operators.regions import region
from flowshop.operators.search import Population, Search

# The HGA paper's Figure 1 is not in its text: these five give its weighted matrix under its flowtimes.
HGA_MATRIX = [[0, 8, 5, 0, 2], [8, 2, 4, 0, 1], [1, 5, 0, 9, 0], [4, 0, 2, 6, 3], [2, 0, 4, 0, 9]]
HGA_VOTERS = Population(rows("23145", "21534", "31542", "52431", "41235"), np.array([15, 34, 46, 38, 24]))


def shifted(order, job, position):
    rest = order.replace(job, "")
    return rest[: position - 1] + job + rest[position - 1 :]


def outcomes(operator, order, count, **arguments):
    return Counter(digits(operator(sample.search(), rows(order).repeat(count, axis=0), **arguments)).split())


def test_pga_single_shift_reaches_every_other_position_and_never_its_own():
    found = outcomes(single_shift, "532614", 2000)
    assert shifted("532614", "6", 2) == "563214"
    assert set(found) == {shifted("532614", job, at) for job in "123456" for at in range(1, 7)} - {"532614"}


def test_pga_multi_shift_moves_distinct_jobs_in_turn():
    assert shifted("532614", "1", 3) == "531264"
    assert shifted("531264", "2", 5) == "531624"
    reachable = {
        shifted(shifted("532614", one, first), other, second)
        for one, other in itertools.permutations("123456", 2)
        for first, second in itertools.product(range(1, 7), repeat=2)
    }
    assert set(outcomes(multi_shift, "532614", 40_000, most=2)) == reachable


def test_hga_weighted_votes_give_the_papers_artificial_chromosome():
    votes = np.zeros((5, 5), int)
    for voter, weight in zip(HGA_VOTERS.sequences, (5, 3, 1, 2, 4), strict=True):
        votes[voter, np.arange(5)] += weight
    assert votes.tolist() == HGA_MATRIX
    assert digits(artificial(HGA_VOTERS, True)) == "21435"


def test_hga_both_children_keep_what_they_share_with_the_artificial_chromosome():
    search = sample.search(jobs=5)
    search.population = HGA_VOTERS
    parents = rows("12345", "54312")
    assert digits(sjox(search, parents, cuts="fixed")) == "12354 54312"
    assert digits(wsmgs_sjox(search, parents, cuts="fixed", elite=1)) == "12345 54312"
    assert digits(wsmgs_sjox(search, parents[::-1], cuts="fixed", elite=1)) == "54312 12345"


def test_hcga_figure_1():
    children = digits(partitioned(sample.search(), rows("2135467", "2576314"))).split()
    assert children[:2] == ["3642157", "3461257"]
    # |P1 + P2 - 7| is 3 1 3 4 7 7 4, repaired to 2 1 3 5 6 7 4 and 3 1 2 4 7 6 5.
    assert children[2:] == ["3125674", "3124765"]


@pytest.mark.parametrize("jobs", [10, 20, 100])
def test_hcga_populations_are_distinct_and_share_their_first_job(jobs):
    for first in (0, 3, jobs - 1):
        population = region(jobs, first, 52)
        assert len(np.unique(population, axis=0)) == 52
        assert (population[:, 0] == first).all()


def test_hcga_mates_338_pairs_whose_children_open_with_the_next_job():
    search = sample.search(jobs=20)
    population = search.evaluate(region(20, 4, 52))
    children = partitioned(search, population.sequences[selection.groups(search, population)])
    assert len(children) == 4 * 338
    assert (children[:, 0] == 5).all()


def test_dga_figure_1():
    assert digits(rotations(rows("34512")[0])) == "34512 45123 51234 12345 23451"


def test_dga_figure_3():
    search = sample.search(jobs=8)
    search.evaluate(rows("35861724"))
    assert digits(regeneration(search, rows("73152684"), lengths="all")).split()[1] == "72435816"


def test_dga_cuts():
    parents = np.zeros((2, 20))
    assert tails(sample.search(), parents, "fixed").tolist() == [[10, 20]]
    assert middles(sample.search(), parents, "fixed").tolist() == [[6, 13]]  # positions 7 to 13


def test_dga_two_block_children():
    children = two_block(sample.search(), rows("123456789", "937182645"), cuts="fixed")
    assert digits(children[:4]) == "456793182 456728139 931824567 281394567"
    assert digits(children[4:]) == "182634579 182697543 345791826 975431826"


def test_what_the_order_crossovers_keep():
    search, parents = sample.search(), rows("123456789", "937182645")
    assert digits(one_point(search, parents, cuts="fixed", keep="tail")) == "312456789 137982645"
    assert digits(two_point(search, parents, cuts="fixed", keep="middle")) == "931456782 345182679"


def test_gah_swaps_each_gene_with_its_probability():
    unchanged = outcomes(swap, "123456", 20_000, rate=0.05)["123456"]
    assert unchanged / 20_000 == pytest.approx(0.95**6, abs=0.015)


@pytest.mark.parametrize(
    ("operator", "arguments", "values", "shares"),
    [
        (selection.roulette, {}, [10, 20, 40], [0.6, 0.4, 0]),
        (selection.roulette, {"fitness": "inverse"}, [10, 20, 40], [4 / 7, 2 / 7, 1 / 7]),
        (selection.roulette, {}, [0, 0, 0], [1 / 3] * 3),
        (selection.roulette, {"fitness": "inverse"}, [0, 5, 0], [0.5, 0, 0.5]),
        (selection.tournament, {"size": 2}, [20, 10, 40], [3 / 9, 5 / 9, 1 / 9]),
        (selection.uniform, {}, [20, 10, 40], [1 / 3] * 3),
    ],
)
def test_chances_of_selection(operator, arguments, values, shares):
    population = Population(np.zeros((9000, 4)), np.tile(values, 3000))
    chosen = operator(sample.search(), population, **arguments)
    assert np.bincount(chosen % 3, minlength=3) / 9000 == pytest.approx(shares, abs=0.02)


@pytest.mark.parametrize("seed", range(5))
def test_johnson_is_optimal_on_two_machines(seed):
    problem = model.random_problem(6, 2, seed)
    assert model.value(problem, johnson(Search(problem))[0].tolist()) == model.optimum(problem)


def test_annealing_cools():
    search = sample.search()
    early = sum(annealing(search, 20, 21) for _ in range(1000))
    search.count(20_000)
    assert early > 150
    assert sum(annealing(search, 20, 21) for _ in range(1000)) == 0
