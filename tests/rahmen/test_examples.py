"""Every shipped model goes through every command that takes one."""

import re
import runpy

import pytest
import sympy

import rahmen
from tests.support import compile_tex, run


@pytest.fixture(params=rahmen.example_names(), scope="module")
def case(request):
    """Arguments that give every symbol a number and ask for each result; and the exact values."""
    model = rahmen.load(name := f"example:{request.param}")
    point = model.facts.sample(fixed=model.facts.values)
    values = {s.name: value for s, value in point.items() if s not in model.facts.values}
    exact = rahmen.solve(model, values=values)
    terms = [re.sub(r"\[[ikm]\]$", "[2]", result) for result in exact]
    numbers = {term: exact.value(term) for term in terms if exact.value(term) is not None}
    flags = [*(f"--set={s}={v}" for s, v in values.items()), *(f"--get={n}" for n in numbers)]
    noise = 1e-12 * max(map(abs, numbers.values()))
    return [name, *flags], pytest.approx(numbers, rel=1e-9, abs=noise)


def test_floating_point_gives_the_same_numbers(case):
    arguments, exact = case
    results = run("solve", *arguments, "--float", "--json").json["results"]
    assert {name: entry["value"] for name, entry in results.items()} == exact


def test_sympy_reads_the_json_and_gives_the_same_numbers(case):
    arguments, exact = case
    answer = run("solve", *arguments, "--json").json
    settings = dict(flag[6:].split("=") for flag in arguments if flag.startswith("--set="))
    numbers = rahmen.load(arguments[0], settings).facts.values
    bound = {name: sympy.Symbol(name) for name in answer["symbols"]}
    known = {bound[symbol.name]: value for symbol, value in numbers.items()}
    for definition in answer["definitions"]:
        symbol = bound[definition["name"]] = sympy.Symbol(definition["name"])
        known[symbol] = sympy.sympify(definition["exact"], bound).xreplace(known).evalf(40)
    read = {n: sympy.sympify(entry["exact"], bound) for n, entry in answer["results"].items()}
    assert {name: float(form.xreplace(known).evalf(40)) for name, form in read.items()} == exact


def test_exported_code_gives_the_same_numbers(case, tmp_path):
    arguments, exact = case
    assert run("export", *arguments, "-o", tmp_path / "results.py").status == 0
    assert runpy.run_path(str(tmp_path / "results.py"))["evaluate"]() == exact


@pytest.mark.parametrize("name", rahmen.example_names())
def test_the_report_compiles_and_nothing_runs_off_the_page(name, tmp_path):
    assert run("report", f"example:{name}", "-o", tmp_path / "report.tex").status == 0
    assert compile_tex(tmp_path / "report.tex").exists()
