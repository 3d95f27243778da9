import re

import pytest
from pytest import approx
from statsmodels.stats.proportion import proportion_confint
from support.tables import load, rows

from hibi.analytics import residents
from hibi.surveys.questionnaire import questions


def shares(project, buildings=("A",), event="default"):
    found = residents.shares(lambda sql, *given: project.query(sql, given), buildings, event)
    return found.set_index(["question", "band"], drop=False).rename_axis([None, None])


def counts(found, question, band):
    return tuple(found.loc[(question, band), ["household_count", "answered_count"]])


def returns(header, *lines, building="A"):
    body = (f"{building},{101 + number},{line}" for number, line in enumerate(lines))
    return "\n".join([f"building,dwelling,{header}", *body])


def test_shares_leave_out_blanks_and_skips_and_have_wilsons_interval(project):
    lines = ("1,", "1,", "2,1", "2,1", "3,2", "3,4", "4,5", "4,", ",")
    load(project, returns("q1,q3,q3_1", *(f"3,{line}" for line in lines)))
    found = shares(project)
    assert counts(found, "q3", "damaged") == (6, 8)
    assert counts(found, "q3", "blank") == (1, 9)
    assert counts(found, "q3_1", "first_two") == (3, 5)
    assert counts(found, "q3_1", "3") == (0, 5)
    assert counts(found, "q3_1", "blank") == (2, 7)
    for table in (found, project.query("from resident_share")):
        low, high = proportion_confint(
            table["household_count"], table["answered_count"], method="wilson"
        )
        assert len(table) >= 8
        assert list(table["share_low"]) == approx(list(low), abs=1e-6)
        assert list(table["share_high"]) == approx(list(high), abs=1e-6)


def test_nothing_rests_on_fewer_than_five_households(project):
    load(project, returns("q3,q3_1", "1,", "2,1", "2,1", "3,2", "3,4"))
    found = shares(project)
    assert set(found["question"]) == {"q3"}
    assert rows(project, "select distinct question from resident_share") == [("q3",)]


def test_the_whole_less_its_shown_buildings_never_gives_away_a_small_one(project):
    load(project, returns("q3", *"12345"), returns("q3", *"555", building="B"))
    assert shares(project, ["B"]).empty
    assert counts(shares(project, "AB"), "q3", "5") == (1, 5)
    load(project, returns("q3", *"55", building="C"))
    assert counts(shares(project, "ABC"), "q3", "5") == (6, 10)


def test_the_time_that_most_accept(project):
    load(project, returns("q7_2", *"11233569"))
    found = shares(project)
    most = residents.most_accepted(found)
    assert (most["days"], most["household_count"], most["answered_count"]) == (180, 5, 7)
    assert residents.accepting(found, 181)["household_count"] == 3
    assert residents.accepting(found, 660) is None


def test_days_agree_with_the_words_of_each_choice(project):
    load(project, returns("q3,q3_4,q7_2", *(f"2,{n},{n}" for n in range(1, 10))))
    each = {"day": 1, "week": 7, "month": 30, "year": 360}
    query = "select question, choice, tolerable_days from resident_answer where question <> 'q3'"
    for question, choice, days in rows(project, query):
        label = questions()[question].choices[choice - 1].labels["en"]
        said = re.search(r"(\d+|a) (day|week|month|year)", label)
        expected = said and int(said[1].replace("a", "1")) * each[said[2]]
        assert days == (0 if label.startswith("Not even") else expected), label
        if question == "q7_2" and days:
            assert residents.ACCEPTED_DAYS[choice - 1] == days


def test_residents_grades_against_the_surveyors(project):
    load(project, returns("grade,door", "I,○", "II,△", "III,×", "IV,×", "V,○", "0,○"))
    load(project, returns("q4,q5", "2,1", "2,3", "5,2", "5,4", "5,2", "1,5"))
    found = shares(project)
    assert [counts(found, "q4_vs_survey", band) for band in "123"] == [(1, 6), (4, 6), (1, 6)]
    assert [counts(found, "q5_vs_survey", band) for band in "123"] == [(1, 5), (3, 5), (1, 5)]


def test_only_topics_that_five_raised_are_shown(project):
    words = ["The DOOR sticks", "doors", "玄関ドアが重い", "鍵", "a lock, and no water", "outdoors"]
    load(project, returns("q10", *(f'"{each}"' for each in words)))
    topics = shares(project).query("band == 'topic'")
    assert list(topics["question"]) == ["topic:Doors and locks"]
    assert counts(topics, "topic:Doors and locks", "topic") == (5, 6)


@pytest.mark.parametrize(
    ("question", "band", "percent_of_returns"),
    [("q3", "3", 40), ("q3_1", "first_two", 65), ("q5", "1", 45), ("q9d", "1", 50)],
)
def test_the_examples_returns_keep_the_studys_shares(demo, question, band, percent_of_returns):
    found = shares(demo, ["D-1", "D-2"], "Kumamoto 2016")
    assert counts(found, question, band)[0] == 20 * percent_of_returns / 100
    assert found["is_synthetic"].all()
