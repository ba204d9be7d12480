"""The jobs that turn a plan's measurements into the files that people open."""

from collections.abc import Collection, Mapping
from typing import Any

from nbsc._channels.kinds import AXES
from nbsc._errors import InputError
from nbsc._experiment.columns import COLUMNS, PARAMETERS
from nbsc._experiment.config import points_of
from nbsc._experiment.graph import Job, source_of
from nbsc._experiment.plan import Plan, Row

SHOWN_CODES = 10  # that get figures of their own, unless `plots.codes` names others
# Where a sweep's y is looked for, in this order.
_SWEPT_TABLES = ("codes", "tolerance", "threshold", "distance", "uber")


def add_results(plan: Plan, without_alist: Collection[str] = ()) -> Plan:
    config = plan.config
    for name, job in plan.codes.items():
        plan.add_result("export_code", [f"codes/{name}.json"], {}, code=[job])
        if name not in without_alist:
            plan.add_result("export_alist", [f"codes/{name}.alist"], {}, code=[job])
    tables = _tables(plan)
    _figures(plan, tables)
    if "reproduction" in config:
        params = config["reproduction"] | {"seed": config["seed"]}
        study = plan.add("study", "the paper's claims on design", params, threads=plan.threads, seconds=100)
        plan.add_result(
            "reproduction", ["reproduction.md"], {"config": config}, study=[study], tables=list(tables.values())
        )
    made = list({job.output: job for _, job in sorted(plan.results.items())}.values())
    names = sorted(plan.results)
    sources = {stage: source_of(stage) for stage in sorted({job.stage for job in plan.jobs.values()})}
    hashes = {name: plan.inputs.file(code["file"]) for name, code in config["codes"].items() if "file" in code}
    params = {"config": config, "hashes": hashes, "sources": sources, "results": names}
    provenance = plan.add_result("provenance", ["provenance.json", "config.yaml"], params, results=made)
    plan.add_result("report", ["report.html"], {"config": config, "results": names}, results=[*made, provenance])
    return plan


def _tables(plan: Plan) -> dict[str, Job]:
    rows = dict(plan.rows) | {"shares": [row for row in plan.rows["uber"] if row.job.stage == "estimate"]}
    infos = {row.labels["code"]: row.job for row in plan.rows["codes"]}
    return {table: _table(plan, table, own, infos) for table, own in rows.items() if own}


def _table(plan: Plan, table: str, rows: list[Row], infos: Mapping[str, Job]) -> Job:
    names = [row.labels["code"] for row in rows if "code" in row.labels]
    names += [name for row in rows if table == "screening" for name in row.job.params["names"]]
    codes = list(dict.fromkeys(names))
    params = {
        "table": table,
        "labels": [row.labels for row in rows],
        "codes": codes,
        "sector_bits": plan.config["sector_bits"],
    }
    inputs = {"results": [row.job for row in rows], "infos": [infos[code] for code in codes]}
    return plan.add_result("table", [f"{table}.csv", f"{table}.tex"], params, **inputs)


def _is_designed(plan: Plan, name: str) -> bool:
    code = plan.config["codes"][name]
    return (
        all(_is_designed(plan, each) for each in code["best_of"])
        if "best_of" in code
        else not code.keys() & {"from", "file"}
    )


def _figures(plan: Plan, tables: Mapping[str, Job]) -> None:
    config, plots = plan.config, plan.config["plots"]

    def figure(name: str, params: Mapping[str, Any], **inputs: Any) -> None:
        plan.add_result("figure", [f"{name}.png", f"{name}.pdf"], params, **inputs)

    def measured(table: str) -> list[Row]:
        return [row for row in plan.rows[table] if row.labels["code"] in shown]

    candidates = {name for code in config["codes"].values() for name in code.get("best_of", ())}
    shown = plots.get("codes", list(config["codes"]))
    for name in plots.get("codes", [name for name in shown if name not in candidates][:SHOWN_CODES]):
        if _is_designed(plan, name):
            figure(f"structure-{name}", {"kind": "structure", "title": name}, code=[plan.codes[name]])
        for row in (row for row in plan.rows["census"] if row.labels["code"] == name):
            figure(f"gasts-{name}", {"kind": "gasts"}, code=[plan.codes[name]], census=[row.job])
    labels = {name: config["codes"][name].get("label", name) for name in shown}
    if measured("uber") or measured("tolerance"):
        look = {key: plots[key] for key in ("metric", "title", "overlays") if key in plots}
        params = {"kind": "uber", "labels": labels, "sector_bits": config["sector_bits"], **look}
        params |= {"tolerance_labels": [row.labels for row in measured("tolerance")], "limits": _limits(plan, shown)}
        inputs = {"tolerances": [row.job for row in measured("tolerance")], "codes": [tables["codes"]]}
        figure("uber", params | {"order": shown}, table=[tables["uber"]] if measured("uber") else [], **inputs)
    if measured("profiles"):
        figure("profiles", {"kind": "profiles", "codes": shown}, table=[tables["profiles"]])
    points = [setup.channel for name in shown for setup, _ in points_of(config, name, "simulation")]
    if flash := [channel for channel in points if channel["kind"] in ("nlm", "gaussian", "levels")]:
        figure("channel", {"kind": "channel", "channel": flash[-1]})
    for sweep in plots.get("sweeps", []):
        table, y = _table_with(sweep["y"], tables)
        if sweep["x"] not in (*COLUMNS[table], *PARAMETERS):
            raise InputError(
                f"plots.sweeps: {table}.csv has no column {sweep['x']}; it has {', '.join(COLUMNS[table] + PARAMETERS)}"
            )
        params = sweep | {"kind": "sweep", "y": y, "table": table, "labels": labels}
        figure(f"sweep-{sweep['y'].replace('.', '-')}-by-{sweep['x']}", params, table=[tables[table]])


def _limits(plan: Plan, shown: list[str]) -> dict[str, Any] | None:
    """The code whose size the reference lines have, if possible one with a tolerance; and their channels."""
    wanted = plan.config["plots"].get("limits", any(plan.config["codes"][name]["tolerance"] for name in shown))
    if not wanted:
        return None
    setups = [
        (name, setup)
        for section in ("tolerance", "simulation", "estimate")
        for name in shown
        for setup, _ in points_of(plan.config, name, section)
    ]
    channels = {
        setup.channel_name: {key: value for key, value in setup.channel.items() if key not in AXES}
        for _, setup in setups
        if wanted is True or setup.channel_name in wanted
    }
    if not setups:
        return None
    return {
        "code": setups[0][0],
        "of": len({setup.channel_name for _, setup in setups}),
        "channels": {name: each for name, each in channels.items() if each["kind"] != "matrix"},
    }


def _table_with(y: str, tables: Mapping[str, Job]) -> tuple[str, str]:
    """The table and the column that a sweep's y names: `table.column`, a column, or `tolerance` or `threshold`."""
    table, _, column = f"{y}.rber".partition(".") if y in ("tolerance", "threshold") else y.rpartition(".")
    for name in (name for name in _SWEPT_TABLES if name in tables and table in ("", name)):
        if column in COLUMNS[name] or (name == "codes" and column in PARAMETERS):
            return name, column
    raise InputError(f"plots.sweeps: no table of this experiment has the column {y}")
