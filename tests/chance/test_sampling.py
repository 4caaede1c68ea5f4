from collections import defaultdict
from math import log

import pytest

from highway_verify.chance.betting import Bet
from highway_verify.chance.sampling import estimate


def die(rng):
    return rng.randint(1, 6)


def test_an_estimate_depends_on_its_seed_alone():
    assert estimate(die, seed=3) == estimate(die, seed=3) != estimate(die, seed=4)


@pytest.mark.parametrize("within", [None, (1, 6)])
def test_intervals_cover_the_mean(within):
    found = [estimate(die, 200, seed, 0.9, within) for seed in range(60)]
    assert sum(each.low <= 3.5 <= each.high for each in found) >= 50
    assert all(each.high - each.low < 1.3 and each.rigorous == bool(within) for each in found)


def test_a_rigorous_interval_allows_for_what_was_never_drawn():
    found = estimate(lambda rng: 1000 * (rng.randrange(10_000) == 0), 100, within=(0, 1000))
    assert found.mean == 0
    assert found.high > 0.1


def test_a_wrong_range_is_an_error():
    with pytest.raises(ValueError, match="outside"):
        estimate(die, within=(1, 5))


def chance_of_ever_alarming(win, claimed, alarm_rate, rounds):
    """Summed exactly over all sequences of coin tosses."""
    alive, alarmed = {0: 1.0}, 0.0
    for tosses in range(1, rounds + 1):
        after = defaultdict(float)
        for wins, chance in alive.items():
            after[wins] += chance * (1 - win)
            after[wins + 1] += chance * win
        alive = {}
        for wins, chance in after.items():
            bet = Bet(claimed)
            bet.add([1 - claimed] * wins + [-claimed] * (tosses - wins))
            if bet.evidence >= -log(alarm_rate):
                alarmed += chance
            else:
                alive[wins] = chance
    return alarmed


@pytest.mark.parametrize("win", [0.02, 0.25, 0.9])
def test_betting_keeps_its_false_alarm_rate_when_looked_at_after_every_sample(win):
    assert 0 < chance_of_ever_alarming(win, win, 0.1, 150) <= 0.1


def test_betting_finds_a_real_gain():
    assert chance_of_ever_alarming(0.45, 0.25, 0.1, 150) > 0.95


def test_samples_stay_independent_when_the_function_seeds_the_rng():
    def reseeds(rng):
        roll = die(rng)
        rng.seed(1)
        return roll

    found = estimate(reseeds, within=(1, 6))
    assert found.low < 3.5 < found.high
