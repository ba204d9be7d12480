"""The jobs that build the files which people open, and the names under which those are delivered."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from nbsc._channels.kinds import AXES
from nbsc._config.model import Settings
from nbsc._config.recipes import BestOf, Derived, Designed
from nbsc._config.typed import SweepPlot
from nbsc._errors import InputError
from nbsc._report.captions import caption_of
from nbsc._report.columns import PARAMETERS, TABLES
from nbsc._workflow.keys import Inputs
from nbsc._workflow.plan import Delivery, Job
from nbsc._workflow.steps import Steps, TableRow

SHOWN_CODES = 10  # that get figures of their own, unless `plots.codes` names others
SWEPT_TABLES = ("codes", "tolerance", "threshold", "distance", "uber")  # where a sweep's y is looked for, in this order
FLASH_KINDS = ("nlm", "gaussian", "levels", "histograms")
SECONDS, STUDY_SECONDS = 1.5, 100


class Outputs:
    """Adds those jobs to the graph of `steps`. The codes in `without_alist` get no alist."""

    def __init__(self, steps: Steps, without_alist: Collection[str]) -> None:
        self.deliveries: dict[str, Delivery] = {}
        self._steps, self._experiment, self._plots = steps, steps.experiment, steps.experiment.plots
        self._shown = self._plots.codes or list(self._experiment.codes)
        self._facts = {row.labels["code"]: row.file for row in steps.rows["codes"]}

        for name in self._experiment.codes:
            self._add_code(name, with_alist=name not in without_alist)
        for table, rows in steps.rows.items():
            if rows:
                self._add_table(table, rows)
        self._add_uber_figure()
        self._add_other_figures()
        for sweep in self._plots.sweeps:
            self._add_sweep(sweep)
        self._add_reproduction()
        self._add_report()

    def _deliver(self, name: str, built: str) -> None:
        self.deliveries[name] = Delivery(name, built, *caption_of(name))

    def _add(self, rule: str, names: list[str], input: Inputs, params: Settings, stem: str = "") -> Job:
        """Add a job that builds results.

        Args:
            names: Those of the results, which differ in their endings. The first names the job, unless `stem` does.
        """
        stem = stem or Path(names[0]).stem
        job = self._steps.graph.add(rule, stem, names[0], input=input, params=params, seconds=SECONDS, for_people=True)
        for name in names:
            self._deliver(name, job.file(name.rpartition(".")[2]))
        return job

    def _add_figure(self, rule: str, name: str, input: Inputs, params: Settings) -> None:
        self._add(rule, [f"{name}.png", f"{name}.pdf"], input, params)

    def _table(self, name: str) -> str:
        return self.deliveries[f"{name}.csv"].built

    def _shown_rows(self, table: str) -> list[TableRow]:
        return [row for row in self._steps.rows.get(table, ()) if row.labels["code"] in self._shown]

    def _add_code(self, name: str, *, with_alist: bool) -> None:
        code, source = self._steps.code(name), self._experiment.codes[name].source
        if isinstance(source, BestOf):
            files = {"code": code.file(), "screening": self._steps.screenings[name]}
            self._add("name_the_best", [f"codes/{name}.json"], files, {"candidates": source.candidates}, code.stem)
        else:
            self._deliver(f"codes/{name}.json", code.file())
        if name in self._steps.searches:
            result = self._steps.searches[name].result.file()
            self._deliver(f"search-{name}.json", result)
            self._add_figure("plot_search", f"search-{name}", {"result": result}, {})
        if with_alist:
            self._add("export_alist", [f"codes/{name}.alist"], {"code": code.file()}, {}, code.stem)

    def _add_table(self, table: str, rows: list[TableRow]) -> None:
        names = [row.labels["code"] for row in rows if "code" in row.labels]
        names += [candidate for row in rows for candidate in row.labels.get("of", ())]
        codes = list(dict.fromkeys(names))
        chosen_by = {name: best for name in codes if (best := self._best_of_behind(name))}
        files = {
            "results": [row.file for row in rows],
            "facts": [self._facts[name] for name in codes],
            "screenings": [self._steps.screenings[best] for best, _ in chosen_by.values()],
        }
        params = {
            "name": table,
            "labels": [row.labels for row in rows],
            "codes": codes,
            "candidates": [[name, candidates] for name, (_, candidates) in chosen_by.items()],
            "sector_bits": self._experiment.sector_bits,
            "shown": self._plots.codes if table == "uber" else None,
        }
        self._add("table", [f"{table}.csv", f"{table}.tex"], files, params)

    def _best_of_behind(self, name: str) -> tuple[str, list[str]] | None:
        """The nearest ancestor of a code that has `best_of`, and its candidates."""
        source = self._experiment.codes[name].source
        if isinstance(source, Derived):
            return self._best_of_behind(source.parent)
        return (name, source.candidates) if isinstance(source, BestOf) else None

    def _add_uber_figure(self) -> None:
        points, tolerances = self._shown_rows("uber"), self._shown_rows("tolerance")
        if not (points or tolerances):
            return
        files: Inputs = {
            "points": [self._table("uber")] if points else [],
            "tolerances": [row.file for row in tolerances],
            "codes": self._table("codes"),
        }
        look = {
            "curves": [[name, self._experiment.codes[name].label or name] for name in self._shown],
            "metric": self._plots.metric,
            "title": self._plots.title,
            "sector_bits": self._experiment.sector_bits,
            "overlays": self._plots.overlays,
            "limits": self._limits(),
        }
        self._add_figure("uber", "uber", files, {"look": look, "labels": [row.labels for row in tolerances]})

    def _limits(self) -> Settings | None:
        """The code whose size the lines of BCH and of the limit have, if possible one with a tolerance; and their
        channels, out of so many."""
        wanted = self._plots.limits
        if wanted is None:
            wanted = bool(self._shown_rows("tolerance"))
        rows = self._shown_rows("tolerance") + self._shown_rows("uber")
        if not wanted:
            return None
        used = dict.fromkeys(row.labels["channel"] for row in rows)
        channels = self._experiment.named_channels([name for name in used if wanted is True or name in wanted])
        first = min(self._shown_rows("tolerance") or rows, key=lambda row: self._shown.index(row.labels["code"]))
        searchable = {name: channel for name, channel in channels.items() if channel["kind"] != "matrix"}
        return {"code": first.labels["code"], "channels": searchable, "out_of": len(used)}

    def _add_other_figures(self) -> None:
        censuses = {row.labels["code"]: row.file for row in self._steps.rows.get("census", ())}
        for name in self._plots.codes or self._first_codes():
            code = {"code": self._steps.code(name).file()}
            if self._is_designed(name):
                self._add_figure("plot_code", f"structure-{name}", code, {"title": name})
            if name in censuses:
                self._add_figure("plot_gasts", f"gasts-{name}", code | {"census": censuses[name]}, {})
        if self._shown_rows("profiles"):
            self._add_figure("plot_profiles", "profiles", {"table": self._table("profiles")}, {"codes": self._shown})

        recipes = [self._experiment.codes[name] for name in self._shown]
        setups = [setup for recipe in recipes for setup in self._experiment.setups(recipe, recipe.stages.simulation)]
        if flash := [setup.channel for setup in setups if setup.channel["kind"] in FLASH_KINDS]:
            without_point = {key: value for key, value in flash[-1].items() if key not in AXES}
            self._add_figure("plot_channel", "channel", {}, {"channel": without_point})

    def _first_codes(self) -> list[str]:
        sources = [recipe.source for recipe in self._experiment.codes.values()]
        candidates = {name for source in sources if isinstance(source, BestOf) for name in source.candidates}
        return [name for name in self._experiment.codes if name not in candidates][:SHOWN_CODES]

    def _is_designed(self, name: str) -> bool:
        source = self._experiment.codes[name].source
        if isinstance(source, BestOf):
            return all(map(self._is_designed, source.candidates))
        return isinstance(source, Designed)

    def _add_sweep(self, sweep: SweepPlot) -> None:
        table, y = self._table_with(sweep.y)
        columns = (*TABLES[table].columns, *PARAMETERS)
        if sweep.x not in columns:
            raise InputError(f"plots.sweeps: {table}.csv has no column {sweep.x}; it has {', '.join(columns)}")
        families = [[name, self._family_of(name, sweep.x)] for name in self._shown]
        params = {"sweep": {"name": table, "x": sweep.x, "y": y, "title": sweep.title, "families": families}}
        name = f"sweep-{sweep.y.replace('.', '-')}-by-{sweep.x}"
        self._add_figure("plot_sweep", name, {"table": self._table(table)}, params)

    def _family_of(self, name: str, x: str) -> str:
        """The legend's text for the codes that differ from this one only in the column x."""
        recipe = self._experiment.codes[name]
        if recipe.sweep is None:
            return recipe.label or name
        swept_key = x.removeprefix("design_")
        return " ".join([recipe.sweep.of, *(word for key, word in recipe.sweep.at.items() if key != swept_key)])

    def _table_with(self, y: str) -> tuple[str, str]:
        """The table and the column that a sweep's y names: `table.column`, a column, or `tolerance` or `threshold`."""
        named_table, _, column = y.rpartition(".")
        if y in ("tolerance", "threshold"):
            named_table, column = y, "rber"
        for table in SWEPT_TABLES:
            has_column = column in TABLES[table].columns or (table == "codes" and column in PARAMETERS)
            if has_column and named_table in ("", table) and f"{table}.csv" in self.deliveries:
                return table, column
        raise InputError(f"plots.sweeps: no table of this experiment has the column {y}")

    def _add_reproduction(self) -> None:
        if self._experiment.reproduction is None:
            return
        tables = ("uber", "table1", "codes", "profiles", "shares", "census")
        missing = [f"{table}.csv" for table in tables if f"{table}.csv" not in self.deliveries]
        missing += [f"code{number}" for number in range(1, 7) if f"code{number}" not in self._experiment.codes]
        if missing:
            raise InputError(f"reproduction needs the sections and codes of `paper`, and {missing[0]} is missing")
        options: dict[str, Any] = dict(self._experiment.reproduction) | {"seed": self._experiment.seed}
        study = self._steps.graph.add(
            "study",
            "claims",
            "the paper's claims on design",
            params={"options": options},
            threads=self._experiment.resources.threads,
            seconds=STUDY_SECONDS,
        )
        files = {"study": study.file()} | {table: self._table(table) for table in tables}
        self._add("reproduction", ["reproduction.md"], files, {"config": self._experiment.as_config()})

    def _add_report(self) -> None:
        """The provenance and the report come last, so that they never describe results that are not there yet."""
        names, config = sorted(self.deliveries), self._experiment.as_config()
        results = {"results": [self.deliveries[name].built for name in names]}
        graph = self._steps.graph
        rules = {"source_fingerprints": dict(sorted(graph.sources.items())), "for_people": sorted(graph.for_people)}
        params = {"config": config, "rules": rules, "names": names}
        provenance = self._add("provenance", ["provenance.json", "config.yaml"], results, params)
        files: Inputs = {**results, "provenance": provenance.file(), "config": provenance.file("yaml")}
        self._add("report", ["report.html"], files, {"names": names, "config": config})
