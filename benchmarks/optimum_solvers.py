"""Times one solver on the instances that arrive on standard input, one JSON object a line.

Each solver gets a process of its own, since OR-Tools and highspy cannot share one. The stock
models' variables are the partial sums, which suit CP-SAT ten times better than the prices do.
CP-SAT and HiGHS keep them within items * l of zero. That is enough on a line and a guess elsewhere,
and CP-SAT tries whole prices only, so off the line they solve an easier problem.
"""

import json
import resource
import signal
import sys


def ours(task):
    from highway_verify.files.instance_json import instance_from_json
    from highway_verify.model.pricing import PriceModel
    from highway_verify.optimum.solve import optimum

    solution = optimum(instance_from_json(task["instance"]), PriceModel(task["model"]))
    assert solution.optimal
    return float(solution.profit)


def price_of(form, sums):
    return sum(coefficient * sums[node] for node, coefficient in form)


def greatest_valuation(task):
    return max(valuation for _, _, valuation in task["customers"])


def z3_optimize(task):
    import z3

    solver = z3.Optimize()
    sums = z3.RealVector("s", len(task["items"]))
    if task["model"] == "positive":
        solver.add([price_of(item, sums) >= 0 for item in task["items"]])
    payments = []
    for form, _, valuation in task["customers"]:
        price = price_of(form, sums)
        payments.append(z3.If(z3.And(price >= 0, price <= valuation), price, 0))
    objective = solver.maximize(z3.Sum(payments))
    assert solver.check() == z3.sat
    numerator, _, denominator = str(objective.value()).partition("/")
    return int(numerator) / int(denominator or 1)


def cp_sat(task):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    top = greatest_valuation(task)
    reach = top * len(task["items"])
    sums = [model.new_int_var(-reach, reach, "") for _ in task["items"]]
    if task["model"] == "positive":
        for item in task["items"]:
            model.add_linear_constraint(price_of(item, sums), 0, top)
    payments = []
    for form, _, valuation in task["customers"]:
        buys, pays = model.new_bool_var(""), model.new_int_var(0, valuation, "")
        model.add(pays == price_of(form, sums)).only_enforce_if(buys)
        model.add(pays == 0).only_enforce_if(~buys)
        payments.append(pays)
    model.maximize(sum(payments))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.objective_value


def highs_big_m(task):
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 1)
    model.setOptionValue("mip_rel_gap", 0.0)
    top, positive = greatest_valuation(task), task["model"] == "positive"
    reach = top * len(task["items"])
    sums = [model.addVariable(-reach, reach) for _ in task["items"]]
    if positive:
        for item in task["items"]:
            model.addConstr(0 <= price_of(item, sums) <= top)
    payments = []
    for form, size, valuation in task["customers"]:
        low, high = (0, size * top) if positive else (-reach, reach)
        buys, pays = model.addBinary(), model.addVariable(0, valuation)
        price = price_of(form, sums)
        model.addConstr(pays <= valuation * buys)
        model.addConstr(pays <= price - low * (1 - buys))
        model.addConstr(price <= valuation + (high - valuation) * (1 - buys))
        payments.append(pays)
    model.maximize(model.qsum(payments))
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue()


def cpu_seconds():
    """While a CPU timer is armed, Linux gives `time.process_time` only in whole ticks."""
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


SOLVERS = {"ours": ours, "Z3 Optimize": z3_optimize, "CP-SAT": cp_sat, "HiGHS": highs_big_m}

if __name__ == "__main__":
    solve = SOLVERS[sys.argv[1]]
    for line in sys.stdin:
        task = json.loads(line)
        # SIGPROF ends the process once it has used this much CPU time.
        signal.setitimer(signal.ITIMER_PROF, task["limit"])
        start = cpu_seconds()
        profit = solve(task)
        seconds = cpu_seconds() - start
        signal.setitimer(signal.ITIMER_PROF, 0)
        print(json.dumps({"profit": profit, "seconds": seconds}), flush=True)
