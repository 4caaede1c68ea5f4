"""The search on two threads."""

import highspy
import pytest

from highway_verify.checker.certificate import check_certificate
from highway_verify.optimum.branch_and_cut import cut_search
from highway_verify.optimum.branch_and_cut.diver import Diver
from highway_verify.optimum.branch_and_cut.relaxation import Relaxation
from highway_verify.optimum.certificates.writing import certify
from highway_verify.optimum.solve import exact_optimum


@pytest.fixture
def visitors(monkeypatch):
    """Meet after every node, with no cuts, so that there are many. Lists who visits each."""
    seen, visit = [], Diver._visit
    monkeypatch.setattr(cut_search, "_WORK_A_TURN", 1)
    monkeypatch.setattr(Relaxation, "add", lambda *_: False)
    monkeypatch.setattr(Diver, "_visit", lambda own, node: seen.append(own) or visit(own, node))
    return seen


def test_both_divers_write_one_certificate_and_the_same_each_time(random_instance, shape, visitors):
    instance = random_instance(shape, 3, 7, 1, plain=True)
    solution, certificate = certify(instance)
    assert len(set(visitors)) >= 2
    assert solution.profit == exact_optimum(instance).profit
    assert "no prices earn more" in check_certificate(certificate)
    assert certify(instance)[1] == certificate


def test_the_users_own_highs_may_choose_its_threads(random_instance):
    highspy.Highs.resetGlobalScheduler(True)
    assert exact_optimum(random_instance("line", 8, 30, 0, plain=True)).method == "branch and cut"
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", 3)
    own.maximize(own.addVariable(0, 5))
    highspy.Highs.resetGlobalScheduler(True)
    assert own.getObjectiveValue() == 5
