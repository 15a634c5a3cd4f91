"""The scale and its direction, from labels, headings, well-known names and bare numbers."""

import pytest
from surveys.writers import PEOPLE, as_statistical, question, read, spread, warns

from cvdash import read_survey


def coded(labels, first=1):
    """From "Left|||Right", the cells "1. Left", "2", "3" and "4. Right"."""
    return [f"{code}. {label}" if label else str(code) for code, label in enumerate(labels.split("|"), first)]


@pytest.mark.parametrize(
    ("labels", "first", "scale", "reverse"),
    [
        ("Izquierda|||||||||Derecha|No se identifica", 1, (1, 10), False),
        ("Passe|Gauche|||||||||Droite|Hors échelle", 0, (1, 10), False),
        ("Ganz links||||||||||Ganz rechts|Kann ich nicht sagen", 0, (0, 10), False),
        ("Destra|Centro-destra|Centro|Centro-sinistra|Sinistra|Boh|Apolitico", 1, (1, 5), True),
        ("Extrema-esquerda|Esquerda|Centro|Direita|Extrema-direita|Tanto faz", 1, (1, 5), False),
        ("Zeer links|Links|Midden|Rechts|Zeer rechts|Niet van toepassing|Onbekend", 1, (1, 5), False),
        (
            "Klart till vänster|Något till vänster|Varken eller|Något till höger|Klart till höger|Avstår",
            1,
            (1, 5),
            False,
        ),
        ("Høyre||||||||||Venstre|Ubesvart", 0, (0, 10), True),
        ("Lewica||||||Prawica|Nie interesuję się|Pominięte", 1, (1, 7), False),
        ("Vasemmisto||||||||||Oikeisto|EOS", 0, (0, 10), False),
        ("Левые|||||||||Правые|Другое", 1, (1, 10), False),
        ("Left|||||||||Right|Neither", 1, (1, 10), False),
        ("Far left|Left|Centre|Right|Far right|Neither left nor right|Apolitical", 1, (1, 5), False),
        ("Left|||||||||Right|I do not think in terms of left and right", 1, (1, 10), False),
        ("As left as can be|Left|Centre|Right|As right as can be|Pass", 1, (1, 5), False),
        ("Very liberal||||Neither||||Very conservative", 1, (1, 9), False),
        ("Left blank|Left|||||||||Right|Left the interview", 0, (1, 10), False),
        ("Furthest left|||||||||Furthest right|Right to silence", 1, (1, 10), False),
        ("Left|||Centre|||Right|Pass", -3, (-3, 3), False),
    ],
)
def test_a_labelled_code_beyond_the_poles_is_a_non_answer(labels, first, scale, reverse):
    cells = coded(labels, first)
    survey = read({"ideology": cells * 20})
    assert (survey.scale, survey.reverse, survey.mean) == (scale, reverse, sum(scale) / 2)
    assert all(reason.startswith("non-answer") for reason in survey.dropped)
    assert not survey.warnings


@pytest.mark.parametrize(
    ("labels", "first", "scale"),
    [
        ("Kushoto|||||||||Kulia|Sijui", 1, (1, 10)),
        ("Chwith|||||Canol|||||De|Dim syniad|Gwrthod", 0, (0, 10)),
        ("||||||||||Sijui", 1, (1, 10)),
        ("Sijui||||||||||", 0, (1, 10)),
        ("Oso ezkerra|Ezkerra|Erdia|Eskuina|Oso eskuina|Ez daki|Ez du erantzun", 1, (1, 5)),
    ],
)
def test_in_an_unknown_language_the_labels_pattern_gives_the_poles(labels, first, scale):
    survey = read({"ideology": coded(labels, first) * 20})
    assert (survey.scale, survey.mean) == (scale, sum(scale) / 2)
    assert warns(survey, "were dropped")
    assert warns(survey, "which end is the left")


@pytest.mark.parametrize(
    "labels",
    [
        "Communist|Left|Centre|Right|Fascist",
        "Very liberal|Liberal|Moderate|Conservative|Reactionary",
        "Red|Pink|White|Grey|Blue|Pass|Away",
        "|||||||||Pass",
    ],
)
def test_a_label_that_may_be_an_end_is_asked_about(labels):
    assert question({"ideology": coded(labels) * 20}).field == "scale"


def test_an_unknown_label_on_the_scale_is_not_counted_in_silence():
    assert question({"ideology": coded("Far left|Left|Pass|Centre|Right|Far right") * 9}).field == "order"
    assert warns(read({"lrscale": coded("Sijui||||||||||", 0) * 9}), "'Sijui' was taken for an end")


def test_an_end_that_nobody_chose_is_found_from_the_middle():
    cells = coded("|Liberal|Slightly liberal|Moderate|Slightly conservative|Conservative|Extremely conservative")[1:]
    assert read({"ideology": cells * 5}).scale == (1, 7)


def test_codes_that_are_not_in_order_give_way_to_their_words():
    cells = coded("Conservative|Liberal|Moderate|Very conservative|Very liberal")
    survey = read({"ideology": [*cells, *cells[1:2] * 5]})
    assert survey.weights == [0.1, 0.6, 0.1, 0.1, 0.1]
    assert warns(survey, "not in the order of their labels")
    assert question({"ideology": coded("Centre|Green|Left|Right") * 9}).field == "order"


def test_numbers_that_were_encoded_as_text_are_read_from_their_labels():
    labels = dict(enumerate(sorted(map(str, range(11))), 1))
    data = as_statistical("dta", {"ideology": [*labels, 3]}, variable_value_labels={"ideology": labels})
    survey = read_survey(data)
    assert (survey.scale, survey.mean) == ((0, 10), 65 / 12)


@pytest.mark.parametrize(
    "words",
    [
        "Muy de izquierdas|De izquierdas|De centro|De derechas|Muy de derechas",
        "Très à gauche|À gauche|Au centre|À droite|Très à droite",
        "Sehr links|Eher links|Mitte|Eher rechts|Sehr rechts",
        "Sinistra|Centrosinistra|Centro|Centrodestra|Destra",
        "Esquerda|Centro-esquerda|Centro|Centro-direita|Direita",
        "Extreem links|Links|Noch links noch rechts|Rechts|Extreem rechts",
        "Skrajna lewica|Lewica|Centrum|Prawica|Skrajna prawica",
        "Muy liberal|Liberal|Moderada|Conservadora|Muy conservador",
    ],
)
def test_answers_in_words(words):
    cells = [word for times, word in enumerate(words.split("|"), 1) for _ in range(times)]
    survey = read(
        {"Edad": spread(range(18, 60), 20), "P7": [*cells[::-1], "NS/NC", "NSP", "k. A.", "Non so", "Vet ej"]}
    )
    assert (survey.column, survey.valid, survey.mean) == ("P7", 15, 55 / 15)


def test_words_of_one_degree_are_not_merged():
    assert question({"ideology": ["Extreme left", "Far left", "Left", "Right", "Far right"]}).field == "order"
    assert question({"ideology": ["Left", "Centre", "Right", "Neither"]}).field == "order"


@pytest.mark.parametrize(
    ("heading", "scale", "reverse"),
    [
        ("Ideología (1 = derecha, 10 = izquierda)", (1, 10), True),
        ("En una escala de 1 a 10, donde 1 significa izquierda y 10 derecha, ¿dónde se ubica usted?", (1, 10), False),
        ("Sur une échelle de 0 (droite) à 10 (gauche)", (0, 10), True),
        ("Links-Rechts-Skala: 1 = ganz rechts, 11 = ganz links", (1, 11), True),
        ("Destra (0) - Sinistra (10)", (0, 10), True),
        ("Left (0) right (10) on the left-right scale", (0, 10), False),
        ("Left-right scale (0 right, 10 left)", (0, 10), True),
        ("Left-right: right = 0, left = 10", (0, 10), True),
        ("0 rechts - links 10", (0, 10), True),
        ("Höger 0–10 Vänster", (0, 10), True),
        ("Poglądy (1 – prawica, 7 – lewica)", (1, 7), True),
        ("Esquerda=1;Direita=10", (1, 10), False),
        ("Views: 1=very conservative,4=moderate,7=very liberal,9=don't know", (1, 7), True),
        ("1 Very conservative 2 Conservative 3 Moderate 4 Liberal 5 Very liberal", (1, 5), True),
        ("Ideology, from very conservative to very liberal (1-7)", (1, 7), True),
        ("Von rechts nach links, 1 bis 9", (1, 9), True),
        ("Ideology 0-10 (10 = left)", (0, 10), True),
        ("Ideology (1–7; higher = more liberal)", (1, 7), True),
        ("Ideology (1–7; higher = more conservative)", (1, 7), False),
        ("Position (-5 = right, +5 = left)", (-5, 5), True),
        ("Left-right, -3 to 3", (-3, 3), False),
        ("5. Left-right (0-10)", (0, 10), False),
        ("Q1. Left-right placement, 1...9", (1, 9), False),
        ("Left-right, waves 1-3 (0 - 10)", (0, 10), False),
        ("Are you conservative or liberal? 1 = liberal, 7 = conservative", (1, 7), False),
        ("Siasa (0 = kushoto, 10 = kulia)", (0, 10), False),
        ("Ideology on a 7-point scale", (1, 7), False),
        ("Conservative 1 2 3 4 5 6 7 Liberal", (1, 7), True),
        ("Ideology (1, very conservative; 7, very liberal)", (1, 7), True),
        ("Ideology (1=Con, 7=Lib)", (1, 7), True),
        ("ideology_1right_7left", (1, 7), True),
        ("lr_0_10", (0, 10), False),
        ("In politics people sometimes talk of left and right. " * 7 + "Say 0 is right and 10 is left.", (0, 10), True),
    ],
    ids=lambda value: value[:50] if isinstance(value, str) else "",
)
def test_a_heading_states_the_scale_and_the_direction(heading, scale, reverse):
    """Nobody chose either end."""
    survey = read({heading: spread(range(scale[0] + 1, scale[1]), 40)})
    assert (survey.scale, survey.reverse, survey.basis["scale"]) == (scale, reverse, "heading")
    assert warns(survey, "which end is the left") == (survey.basis["direction"] == "assumed")


@pytest.mark.parametrize(
    "text",
    [
        "0 = right, 10 = left\nMy position\n0\n0\n10\n2",
        "Q1,Q2\nAge in years,Where do you place yourself (0 = right; 10 = left)\n20,0\n30,0\n20,10\n50,2",
        "Position (0 = right; 10 = left)\nRight\nRight\nLeft\n2",
        "Position (0 = right; 10 = left),2004\n0,2\n2,1\n10,1",
    ],
)
def test_a_statement_is_found_wherever_it_stands(text):
    survey = read_survey(text.encode())
    assert (survey.scale, survey.mean, survey.weights[-1]) == ((0, 10), 3, 0.5)


@pytest.mark.parametrize(
    "heading", ["Rechts-Links-Skala", "How liberal are you?", "ideology_rev", "conlib", "IDEO_W7", "RightLeft"]
)
def test_a_hint_of_the_other_direction_is_asked_about(heading):
    assert question({heading: spread(range(1, 8))}).field == "reverse"


def test_a_heading_that_the_answers_or_labels_contradict_is_asked_about():
    assert question({"Ideology (1-7)": spread(range(7))}).field == "scale"
    assert question({"Ideology (1-7)": spread(range(11))}).field == "scale"
    assert question({"Ideology (0-100)": spread(range(11))}).field == "scale"
    assert question({"Ideology (1 = right, 5 = left)": coded("Left||||Right")}).field == "reverse"


@pytest.mark.parametrize(
    ("heading", "scale", "codes"),
    [
        ("Left-right (1-10)", (1, 10), [0]),
        ("Left-right (1-10)", (1, 10), [11]),
        ("Ideología de 1 a 5", (1, 5), [6, 7]),
        ("Ideology (1 to 5)", (1, 5), [-1, -2, -3, -4, -5]),
        ("Ideology (0 = no answer, 9 = don't know)", (1, 7), [-9]),
        ("E033", (1, 10), [-1, -2, -5]),
        ("lrscale", (0, 10), [11]),
        ("ideo5", (1, 5), [6]),
        ("ideology", (1, 10), [888888, 988888, 999999]),
        ("ideology", (0, 10), [95, 96, 666, 7777]),
        ("ideology", (0, 10), [-1, -2]),
        ("ideology", (1, 7), [-1, -9]),
        ("ideology", (0, 100), [998, 999]),
        ("ideology", (0, 10), []),
    ],
)
def test_bare_codes_do_not_widen_the_scale(heading, scale, codes):
    answers = list(range(scale[0], scale[1] + 1)) * 20
    survey = read({heading: answers + codes * 6})
    assert (survey.scale, survey.valid, survey.mean) == (scale, len(answers), sum(scale) / 2)


@pytest.mark.parametrize(
    ("scale", "codes"),
    [
        ((1, 10), [11]),
        ((1, 5), [-1, -2, -5]),
        ((1, 5), [-1, -2, -3, -4, -5]),
        ((1, 10), [-10]),
        ((0, 10), [100]),
        ((1, 7), [0, 10]),
        ((1, 5), [9, 10]),
        ((1, 3), [-3]),
    ],
)
def test_bare_codes_that_complete_another_scale_are_asked_about(scale, codes):
    asked = question({"ideology": spread([*range(scale[0], scale[1] + 1), *codes])})
    assert (asked.field, f"{scale[0]}:{scale[1]}" in asked.choices) == ("scale", True)


def test_a_well_known_name_states_its_scale_and_direction():
    assert read({"lrscale": spread(range(1, 11))}).scale == (0, 10)
    survey = read({"F_IDEO": spread([1, 1, 2, 3, 4, 5, 99])})
    assert (survey.reverse, survey.basis["direction"], survey.rows) == (True, "name", PEOPLE)
    assert warns(read({"polviews": spread(range(1, 4))}), "recoded")


@pytest.mark.parametrize("label", ["..", "-", " ", "- {} -", "Between"])
def test_a_code_between_the_poles_is_an_answer(label):
    labels = {1: "LINKS", **{code: label.format(code) for code in range(2, 10)}, 10: "RECHTS", 99: "No answer"}
    codes = [*range(1, 11), 2, 99]
    if label == "..":
        survey = read_survey(as_statistical("sav", {"q1": codes}, variable_value_labels={"q1": labels}))
        assert (survey.valid, survey.mean, survey.labels[1]) == (11, 57 / 11, "2")
    survey = read(
        {"q1": [labels[code] if "2" in labels[2] and 1 < code < 10 else f"{code}. {labels[code]}" for code in codes]}
    )
    assert (survey.valid, survey.mean, len(set(survey.labels))) == (11, 57 / 11, 10)


@pytest.mark.parametrize(
    "columns",
    [
        {"lrscale": [*range(11), 2]},
        {"ideology": [-3, 1, 1, 3]},
        {"Ideology (0 = right, 10 = left)": [1, 2, 2, 9]},
        {"ideology": [*coded("Right||||||||||Left", 0), "2"]},
        {"ideology": [*coded("Left|Left|Centre|Right|Right", -2), "0. Centre"]},
        {"ideology": ["Left", 1, 5, 9, "Right", "Right"]},
        {"ideology": ["Very liberal", "Moderate", "Middle of the road", "Conservative"]},
    ],
)
def test_confirming_the_order_changes_nothing(columns):
    before = read(columns)
    after = read(columns, order=before.labels)
    assert (after.scale, after.mean, after.weights) == (before.scale, before.mean, before.weights)
    assert read(columns, order=before.labels[::-1]).weights == before.weights[::-1]


def test_a_changed_order_keeps_the_scale_s_ends():
    survey = read({"lrscale": [0, 0, 10]}, order=[1, 0, *range(2, 11)])
    assert (survey.scale, survey.mean) == ((0, 10), 4)
