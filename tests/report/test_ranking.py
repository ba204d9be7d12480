"""The order of merit that the console and the report show."""

from nbsc._report.ranking import rankings

POINT = "code,rber,fer,fer_low,fer_high,frame_errors,method,decoder,channel"


def ranked(tmp_path, name, header, rows):
    (tmp_path / "table.csv").write_text("\n".join([header, *rows]))
    (ranking,) = rankings({name: tmp_path / "table.csv"})
    return ranking


def test_the_lowest_error_rate_comes_first_and_overlapping_intervals_share_their_ranks(tmp_path):
    rows = ["c,1e-2,0.5,0.4,0.6,50", "b,1e-2,5e-3,2e-3,1.2e-2,5", "a,1e-2,3e-3,6e-4,9e-3,3"]
    ranking = ranked(tmp_path, "uber", POINT, [f"{row},monte-carlo,bp,nlm" for row in rows])
    assert ranking.table["code"].tolist() == ["a", "b", "c"]
    assert ranking.table["rank"].tolist() == ["1-2", "1-2", "3"]
    assert "intervals overlap" in ranking.note


def test_it_goes_by_the_quietest_point_that_the_curves_share(tmp_path):
    rows = ["a,2e-2,0.1,0.09,0.11", "b,2e-2,0.2,0.19,0.21", "a,1e-2,2e-3,1.9e-3,2.1e-3", "b,1e-2,1e-3,9e-4,1.1e-3"]
    rows.append("a,5e-3,1e-5,9e-6,1.1e-5")
    ranking = ranked(tmp_path, "uber", POINT, [f"{row},99,monte-carlo,bp,nlm" for row in rows])
    assert ranking.title == "Frame error rates at RBER 0.01"
    assert ranking.table["code"].tolist() == ["b", "a"]


def test_a_measurement_with_few_errors_gives_way_to_an_estimate(tmp_path):
    rows = ["a,1e-2,1e-6,1e-7,5e-6,1,monte-carlo", "a,1e-2,4e-6,3e-6,5e-6,900,estimate"]
    rows += ["b,1e-2,2e-6,1.5e-6,2.5e-6,50,monte-carlo", "b,1e-2,9e-6,8e-6,1e-5,900,estimate"]
    ranking = ranked(tmp_path, "uber", POINT, [f"{row},bp,nlm" for row in rows])
    assert ranking.table["FER"].tolist() == ["2.00e-06", "4.00e-06"]
    assert ranking.table["how"].tolist() == ["measured, errors: 50", "estimated"]


def test_the_highest_tolerance_comes_first_and_a_code_without_one_last(tmp_path):
    rows = ["none,,,,no", "low,1e-3,9e-4,1.1e-3,", "010,1e-2,9e-3,1.1e-2,"]
    header = "code,rber,rber_low,rber_high,warning,method,uber"
    ranking = ranked(tmp_path, "tolerance", header, [f"{row},estimate,1e-15" for row in rows])
    assert ranking.table["code"].tolist() == ["010", "low", "none"]
    assert ranking.table["how"].tolist() == ["estimated", "estimated", "NOT TO BE TRUSTED"]


def test_a_mere_upper_bound_ranks_by_that_bound(tmp_path):
    rows = ["unseen,1e-2,0,0,4e-3,0", "good,1e-2,1e-5,8e-6,1.2e-5,99", "bad,1e-2,0.1,0.08,0.12,99"]
    ranking = ranked(tmp_path, "uber", POINT, [f"{row},monte-carlo,bp,nlm" for row in rows])
    assert ranking.table["code"].tolist() == ["good", "unseen", "bad"]
