"""Solves the program on standard input with CP-SAT on its eight workers, and prints the outcome."""
import json
import sys

from ortools.sat.python import cp_model

program = json.load(sys.stdin)
model = cp_model.CpModel()
variables = [model.NewIntVar(0, upper, "") for upper in program["upper"]]
for row in program["rows"]:
    model.Add(sum(factor * variables[index] for index, factor in row["terms"]) <= row["most"])
model.Maximize(sum(profit * variable for profit, variable in zip(program["profit"], variables)))

solver = cp_model.CpSolver()
solver.parameters.num_search_workers = 8
solver.parameters.max_time_in_seconds = program["seconds"]
solver.parameters.relative_gap_limit = program["gap"]
status = solver.Solve(model)
has_selection = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
print(json.dumps({
    "ms": 1000 * solver.WallTime(),
    "isProven": status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
    "profit": round(solver.ObjectiveValue()) if has_selection else None,
}))
