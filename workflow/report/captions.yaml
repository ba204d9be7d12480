# The categories of a report, and the caption of each file. NAME stands for a code's name.
Error rates:
  uber.png: >-
    Error rates on random data, with 95% intervals; the legend says how each point was found. An arrow is only a bound,
    and the true value may lie far beyond its head. The table has both ends of its interval.
  sweep-*.png: NAME, with 95% intervals where there are any.
  channel.png: >-
    The voltage density of each level, with its bits and the read thresholds, at a typical RBER. Every other level is dashed.
    On the NLM model, a second hump is cells that were programmed to a wrong level.
  tolerance.csv: >-
    The highest RBER that meets the UBER, beside that of a BCH code, of the best linear code of this length and rate, and of
    capacity. The confirmed FER is a fresh estimate at that RBER, and beside a warning means nothing by itself. "Per data bit" takes UBER as the FER over the code's own data bits.
  tolerance_points.csv: The estimates that decide each tolerance, and the fresh one that confirms it.
  uber.csv: Every point. Measured intervals are exact binomial ones, and those of estimates allow for heavy tails.
  threshold.csv: The RBER up to which belief propagation would succeed on ever larger circulants.
  screening.csv: The brief estimates by which the best candidates were chosen. Where those left doubt, noisier points follow.
Searches:
  search-*.png: >-
    The candidates for NAME whose floor was estimated. Further right is a better waterfall, and a floor above the line
    takes that gain away again. An arrow leads to what was measured after removal.
  candidates.csv: >-
    Each candidate, with the stage after which it fell. Floors are the FER of small failures at the waterfall's RBER.
    These figures chose the winner, so only its tolerance is to be quoted.
Codes:
  codes.csv: Size, rate and short cycles. For γ = 3, 6-cycles are the (3,3,3,0) UGASTs and chordless 8-cycles the (4,4,4,0) UGASTs.
  distance.csv: A proved lower bound on the minimum distance, and the lightest codewords that were found.
  table1.csv: >-
    6-cycles by design technique for γ = 3, m = 1 and κ = p, beside the counts in "High Performance Non-Binary
    Spatially-Coupled Codes for Flash Memories". The status is that within the technique's own constraints.
  structure-*.png: The circulant powers of NAME, each shaded by the component that it belongs to.
Failures:
  profiles.png: What each code's failed frames ended on. Numbers are failures; the shade is their share. A code with "none" had no failure.
  profiles.csv: The error profiles, with the RBER and the frames behind them.
  shares.csv: The share of each kind of failure in each estimate.
Absorbing sets:
  gasts-*.png: >-
    One instance of each class of GASTs in NAME that ranks highest by count and modelled harm. The error profiles
    show which classes the failures really end on.
  census.csv: The census over the whole code. UGASTs are classed by a,d1,d2,d3 and GASTs by a,b,d1,d2,d3. It has sets of up to max size variables; max unsatisfied, if given, bounds their d1 or b.
  removal.csv: >-
    Each round of removal. A removed set is no GAST for any b; a weakened one still is, with a larger b.
    Changes count the weights of one replica.
  pattern_removal.csv: >-
    Removal of the error patterns that carry the floor. The FER after it is an estimate with a list and samples of its own.
