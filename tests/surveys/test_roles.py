"""Which columns hold the answers, the weights and the waves."""

import struct

import pytest
from surveys.writers import PEOPLE, as_csv, as_statistical, fractions, question, read, spread, warns

from cvdash import SurveyQuestion, read_survey

ELEVEN, OTHER = spread(range(11)), spread(range(10, -1, -1))
FACTS = {"id": range(PEOPLE), "age": spread(range(18, 90)), "trust": spread([*range(11), 5])}


@pytest.mark.parametrize(
    "heading",
    [
        "Autoubicación ideológica",
        "Positionnement politique",
        "Politische Selbsteinstufung",
        "Links-Rechts-Einstufung",
        "Collocazione sinistra-destra",
        "Escala esquerda/direita",
        "Links-rechts zelfplaatsing",
        "Vänster-högerskala",
        "Placering på venstre-højre skalaen",
        "Poglądy na osi lewica-prawica",
        "Vasemmisto-oikeisto-asteikko",
        "Politische Orientierung",
        "Political leaning",
        "left_right_scale",
    ],
)
def test_the_one_left_right_column_is_found_in_any_language(heading):
    survey = read(FACTS | {heading: ELEVEN, "q9": OTHER})
    assert (survey.column, survey.basis["column"]) == (heading, "heading")


@pytest.mark.parametrize(
    ("own", "other"),
    [
        (
            "¿Dónde se ubicaría usted? (0 izquierda, 10 derecha)",
            "¿Dónde ubicaría usted al PSOE? (0 izquierda, 10 derecha)",
        ),
        ("Où vous situez-vous sur l'axe gauche-droite ?", "Position gauche-droite de Marchand"),
        ("Wo würden Sie sich einordnen, links oder rechts?", "Links-Rechts: CDU"),
        ("Autocollocazione sinistra-destra", "Ideologia del partito"),
        ("Your position on the left-right scale", "Left-right position of the Harbour Party"),
        ("lr_self", "lr_spd"),
        ("ideology", "ideology_of_father"),
        ("lrscale", "Left-right placement of the government"),
    ],
)
def test_ones_own_place_is_preferred(own, other):
    assert read({other: OTHER, own: ELEVEN}).column == own


@pytest.mark.parametrize(
    "other",
    [
        "Left-right placement of the Harbour Party",
        "Where would you place Okafor? (0 = left, 10 = right)",
        "Where is your own party, left or right?",
        "Ideología del presidente",
        "Links-Rechts: CDU",
        "ideology_okafor",
        "OkaforLR",
        "lr_pp",
        "Links-Rechts: Die Linke",
        "Ideology of your MP",
        "Respondent's placement of Okafor, left-right",
        "Links-rechts positie van de VVD",
    ],
)
def test_someone_elses_place_is_never_taken_in_silence(other):
    assert "q5" in question(FACTS | {other: OTHER, "q5": ELEVEN}).choices
    try:
        assert warns(read(FACTS | {other: OTHER}), "assumed to be where people place themselves")
    except SurveyQuestion as asked:
        assert asked.field == "column"  # noqa: PT017


@pytest.mark.parametrize(
    ("heading", "answers"),
    [
        ("Partido", ["Liberal", "Conservador", "Ninguno"]),
        ("Vote last time", ["Left", "Centre", "Right"]),
        ("Chama", ["Liberal", "Conservative"]),
        ("Writing hand", ["Left", "Right"]),
    ],
)
def test_a_party_that_people_support_is_not_their_place(heading, answers):
    assert read({heading: spread(answers), "Escala izquierda-derecha": ELEVEN}).scale == (0, 10)
    assert question({heading: spread(answers), "q5": ELEVEN}).field == "column"


def test_a_usual_name_yields_to_its_label():
    data = as_statistical(
        "dta", {"ideology": OTHER, "q5": ELEVEN}, column_labels=["Ideology of the mayor", "Own place"]
    )
    assert question(data).choices[0] == "q5"


def test_the_only_candidate_is_an_assumption():
    survey = read({"id": range(PEOPLE), "q5": ELEVEN})
    assert (survey.basis["column"], warns(survey, "'q5' was assumed")) == ("assumed", True)


@pytest.mark.parametrize(
    "name",
    [
        "wt_final",
        "finalwt",
        "PesoFinal",
        "ponderador",
        "poids_redresse",
        "Gewichtung",
        "weegfactor",
        "vikt",
        "paino",
        "waga",
        "factor_expansion",
        "nesw",
        "WEIGHT_W7",
        "weightvar",
    ],
)
def test_a_weight_is_found_by_its_name(name):
    assert read({"lrscale": ELEVEN, name: fractions(0.3, 1.8)}).weight == name


def test_a_weight_that_expands_to_the_population():
    assert read({"lrscale": ELEVEN, "sampling_weight": fractions(50, 200)}).weight == "sampling_weight"


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [("uzito", 0.3, 1.8), ("w", 0.3, 1.8), ("peso", 50, 99), ("weight", 2, 4.5), ("carweight", 900, 2000)],
)
def test_what_may_be_a_weight_is_asked_about(name, low, high):
    assert question({"lrscale": ELEVEN, name: fractions(low, high)}).choices == [name, "none"]


@pytest.mark.parametrize(
    "name", ["birthweight", "Geburtsgewicht", "peso_al_nacer", "poids (kg)", "BodyWeight", "weight_loss", "kroppsvikt"]
)
def test_what_someone_weighs_is_no_weight(name):
    assert read({"lrscale": ELEVEN, name: fractions(2, 4.5)}).weight is None


def test_a_weight_is_found_or_ruled_out_by_its_label():
    columns = {"lrscale": ELEVEN, "weight": fractions(2, 4.5), "v9": fractions(400, 900)}
    data = as_statistical("sav", columns, column_labels=["", "Weight at birth", "Facteur de pondération"])
    assert read_survey(data).weight == "v9"


def test_value_labels_do_not_rule_out_a_weight():
    def file(name, weights, *labels):
        meanings = {name: dict(zip((1, 2), labels, strict=True))}
        return as_statistical("sav", {"lrscale": ELEVEN, name: weights}, variable_value_labels=meanings)

    assert read_survey(file("wghtpew", spread([1, 2]), "East", "West")).weight == "wghtpew"
    assert read_survey(file("weight", spread([0.6, 1.3]), "East", "West")).weight == "weight"
    assert question(file("weight", spread([1, 2]), "East", "West")).choices == ["weight", "none"]
    assert read_survey(file("weight", spread([1, 2]), "Underweight", "Overweight")).weight is None


def test_the_weight_that_an_spss_file_declares():
    columns = {"town": ["Twenty letters long."] * PEOPLE, "lrscale": ELEVEN, "weight": fractions(0.3, 1.8)}
    data = bytearray(as_statistical("sav", columns | {"adjustment_b": fractions(3, 9)}, column_labels=["Town"] * 4))
    # The header counts in units of eight bytes, of which the town takes three.
    struct.pack_into("<i", data, 76, 6)
    survey = read_survey(bytes(data), column="lrscale")
    assert (survey.weight, survey.basis["weight"]) == ("adjustment_b", "file")


@pytest.mark.parametrize("name", ["Año", "jaar", "år", "rok", "vague", "ondata", "survey_year", "Erhebungsjahr"])
def test_waves_are_found_by_their_name(name):
    assert read({"lrscale": ELEVEN, name: spread([2004, 2008])}).wave == name


def test_a_year_of_birth_is_no_wave():
    births = spread(range(1945, 2004))
    assert read({"lrscale": ELEVEN, "Geburtsjahr": births, "Einzugsjahr": births, "EV": births}).wave is None
    assert question({"lrscale": ELEVEN, "year": births}).field == "wave"
    assert question({"lrscale": ELEVEN * 20, "año": births * 20}).field == "wave"
    labelled = as_statistical("dta", {"lrscale": ELEVEN, "year": births}, column_labels=["", "Année de naissance"])
    assert read_survey(labelled).wave is None
    assert len(read_survey(as_csv({"lrscale": ELEVEN, "year": births}), wave="year").waves) == 59


def test_columns_that_are_empty_in_the_first_waves():
    late = {"lrscale": ELEVEN, "weight": fractions(0.3, 1.8)}
    columns = {"q1": OTHER * 11} | {name: [""] * (10 * PEOPLE) + cells for name, cells in late.items()}
    assert question(columns).choices == ["weight", "none"]
    assert read(columns, weight="weight").valid == PEOPLE
