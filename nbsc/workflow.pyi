from ._codes.facts import CodeFacts as CodeFacts
from ._codes.facts import describe_code as describe_code
from ._estimation.estimate import store_repeats as store_repeats
from ._estimation.screening import Screening as Screening
from ._estimation.screening import screen_codes as screen_codes
from ._report.figures import draw_error_rates as draw_error_rates
from ._report.figures import draw_levels as draw_levels
from ._report.figures import draw_sweep as draw_sweep
from ._report.latex import write_latex as write_latex
from ._report.page import render as render
from ._report.page import write_report as write_report
from ._report.provenance import write_config as write_config
from ._report.provenance import write_provenance as write_provenance
from ._report.ranking import best_known as best_known
from ._report.tables import gather_table as gather_table
from ._simulation.montecarlo import binomial_interval as binomial_interval
from ._simulation.montecarlo import store_frames as store_frames
from ._workflow.delivery import deliver as deliver
from ._workflow.delivery import remove_outdated as remove_outdated
from ._workflow.logs import job_log as job_log
from ._workflow.plan import Plan as Plan
from ._workflow.publishing import publish as publish
from ._workflow.snakefile import open_plan as open_plan
from ._workflow.snakefile import snakefile as snakefile

__all__: list[str]
