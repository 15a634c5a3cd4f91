"""Archives, R and Arrow files, stray bytes, and the limits on what they unpack to."""

import gzip
import io
import lzma
import struct
import tarfile
import zipfile

import pandas
import pytest
from surveys.writers import as_pandas, as_r, as_statistical, as_zip, question, warns

from cvdash import Limits, SurveyError, read_survey

POLL, OTHER = b"lrscale\n0\n10\n2\n", b"lrscale\n0\n10\n"
PROSE = "These are the answers that we collected, in class.\nPlease do not pass them on, or sell them.\nThank you.\n"


def refusal(data, **limits):
    with pytest.raises(SurveyError) as error:
        read_survey(data, limits=Limits(**limits))
    assert error.value.field == "file"
    return error.value


def test_an_archive_s_documents_are_passed_over():
    others = {"about.txt": PROSE, "report.pdf": "%PDF-1.7", "__MACOSX/._poll.txt": OTHER, "Codebook.csv": "a,b\n1,2"}
    survey = read_survey(as_zip(others | {"load.do": "use poll\nsum", "data/poll.txt": POLL}))
    assert (survey.sheet, survey.mean) == ("data/poll.txt", 4)
    assert "no table" in refusal(as_zip({"about.txt": PROSE})).message


def test_an_archive_of_several_tables_asks_which():
    data = as_zip({"2019/poll.csv": POLL, "later.csv.gz": gzip.compress(OTHER)})
    asked = question(data)
    assert (asked.field, asked.choices) == ("sheet", ["2019/poll.csv", "later.csv.gz"])
    assert read_survey(data, sheet="poll.csv").mean == 4
    assert read_survey(data, sheet="later.csv.gz").sheets == asked.choices
    assert question(data, sheet="lost.csv").choices == asked.choices


def test_a_workbook_inside_an_archive():
    file = io.BytesIO()
    with pandas.ExcelWriter(file) as book:
        for name, answers in (("Spring", [0, 10]), ("Autumn", [0, 2])):
            pandas.DataFrame({"lrscale": answers}).to_excel(book, sheet_name=name)
    data = as_zip({"polls.xlsx": file.getvalue(), "poll.csv": POLL})
    assert read_survey(data, sheet=question(data, sheet="polls.xlsx").choices[1]).mean == 1


def test_a_tar_archive():
    file, entry = io.BytesIO(), tarfile.TarInfo("./poll.csv")
    entry.size = len(POLL)
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(entry, io.BytesIO(POLL))
    assert read_survey(file.getvalue()).mean == 4


def test_several_data_frames_ask_which():
    frames = {name: pandas.DataFrame({"lrscale": answers}) for name, answers in (("early", [0, 10]), ("late", [0, 2]))}
    assert question(as_r("rda", frames)).choices == ["early", "late"]


def r_object(value, **attributes):
    """R's own text serialisation, since the library's writer cannot give a column labels."""
    flag = 512 * bool(attributes)
    if isinstance(value[0], str):
        parts = [16 + flag, len(value), *(f"262153\n{len(each)}\n{each}" for each in value)]
    elif isinstance(value[0], bytes):
        parts = [19 + flag, len(value), *(each.decode() for each in value)]
    else:
        parts = [14 + flag, len(value), *value]
    for name, each in attributes.items():
        parts += [1026, 1, f"262153\n{len(name)}\n{name}", each.decode()]
    return "\n".join(map(str, parts + [254] * bool(attributes))).encode()


def r_frame(**columns):
    frame = r_object(list(columns.values()), names=r_object(list(columns)), **{"class": r_object(["data.frame"])})
    return b"A\n2\n262400\n131840\n" + frame + b"\n"


@pytest.mark.parametrize("attribute", ["labels", "levels"])
def test_r_codes_with_equal_labels_stay_apart(attribute):
    words = r_object(["Left", "..", "..", "..", "Right", "Refused", "Refused"])
    labels = {"labels": r_object(list(range(1, 8)), names=words)}
    factor = {"levels": words, "class": r_object(["factor"])}
    survey = read_survey(r_frame(q1=r_object([*range(1, 8), 2], **(labels if attribute == "labels" else factor))))
    assert (survey.mean, survey.dropped) == (17 / 6, {"non-answer: 6 Refused": 1, "non-answer: 7 Refused": 1})


def test_r_s_integer64():
    doubles = struct.unpack("4d", struct.pack("4q", 0, 10, 2, -(2**63)))
    survey = read_survey(r_frame(lrscale=r_object(doubles, **{"class": r_object(["integer64"])})))
    assert (survey.valid, survey.mean) == (3, 4)


@pytest.mark.parametrize("kind", ["parquet", "feather", "R"])
def test_a_date_is_that_of_its_own_time_zone(kind):
    days = pandas.to_datetime(["2020-01-01", "2021-07-01"]).tz_localize("Europe/Berlin")
    if kind == "R":
        attributes = {"class": r_object(["POSIXct"]), "tzone": r_object(["Europe/Berlin"])}
        data = r_frame(lrscale=r_object([0, 10]), wave=r_object([day.timestamp() for day in days], **attributes))
    else:
        data = as_pandas(kind, {"lrscale": [0, 10], "wave": days})
    assert [wave.label for wave in read_survey(data).waves] == ["2020-01-01", "2021-07-01"]


@pytest.mark.parametrize(("version", "remark"), [(118, "I don’t know, да"), (118, "Café"), (117, "Café")])
def test_stata_s_long_strings(version, remark):
    columns = {"q1": [0, 10, 2], "remark": [remark] * 3}
    options = {"convert_strl": ["remark"], "value_labels": {"q1": {0: "Très à droite", 10: "Très à gauche"}}}
    data = as_pandas("stata", columns, version=version, write_index=False, **options)
    # pandas writes long strings in UTF-8, where Stata 13 wrote them in the computer's code page.
    survey = read_survey(data.replace(remark.encode(), b"Caf\xe9 ") if version == 117 else data)
    assert (survey.mean, survey.labels[0], survey.columns[1]["samples"]) == (4, "Très à gauche", [remark])


def test_the_labels_that_r_keeps():
    labels = r_object([1, 5, 6], names=r_object(["Right", "Left", "Pass"]))
    answers = r_object([1, 1, 5, 6, 3], labels=labels, label=r_object(["Self"]), na_values=r_object([3]))
    days = r_object([18170, 18170, 18353, 18353, 18353], **{"class": r_object(["Date"])})
    survey = read_survey(r_frame(q1=answers, wave=days))
    assert (survey.scale, survey.reverse, survey.valid, survey.columns[0]["label"]) == ((1, 5), True, 3, "Self")
    assert [wave.label for wave in survey.waves] == ["2019-10-01", "2020-04-01"]


@pytest.mark.parametrize("kind", ["dta", "sav"])
def test_a_stray_byte_is_no_damage_and_the_encoding_can_be_set(kind):
    labels = {1: "XXXXX", 10: "YYYYYY", 11: "ZZZ"}
    data = as_statistical(kind, {"q1": [*range(1, 12), 1]}, variable_value_labels={"q1": labels})
    french = read_survey(data.replace(b"XXXXX", b"Right").replace(b"YYYYYY", b"Gauche").replace(b"ZZZ", b"\xe9t\xe9"))
    assert (french.reverse, french.dropped, warns(french, "cp1252")) == (True, {"non-answer: 11 été": 1}, True)
    russian = data.replace(b"XXXXX", "Левые".encode("koi8-r")).replace(b"YYYYYY", "Правые".encode("koi8-r"))
    assert read_survey(russian, encoding="koi8-r").labels[::9] == ["Левые", "Правые"]


def test_what_is_unpacked_is_held_to_the_limits():
    large = POLL + b"5\n" * 600_000
    understated = bytearray(as_zip({"poll.csv": large}))
    struct.pack_into("<I", understated, understated.rfind(b"PK\x01\x02") + 24, 100)
    assert "damaged" in refusal(bytes(understated)).message
    for packed in (gzip.compress(large), lzma.compress(large, preset=0), as_zip({"a.gz": gzip.compress(large)})):
        assert "limit of 1 MB" in refusal(packed, unpacked_bytes=1_000_000).message
    assert refusal(gzip.compress(large), lines=1000).to_dict()["over_limit"]
    assert "cells" in refusal(gzip.compress(b"1,2,3\n" * 1000), cells=1000).message
    assert "took over" in refusal(gzip.compress(POLL), seconds=0).message
    assert "unusual" in refusal(as_zip({"poll.csv": POLL}, zipfile.ZIP_BZIP2)).message
    assert "damaged" in refusal(gzip.compress(POLL)[:-9]).message
    packed = POLL
    for _ in range(6):
        packed = gzip.compress(packed)
    assert "times over" in refusal(packed).message


def test_a_small_parquet_file_of_many_cells_is_held_to_the_limits():
    data = as_pandas("parquet", {"lrscale": [5] * 10_000, "note": pandas.Categorical(["x" * 1000] * 10_000)})
    assert "10,000 cells" in refusal(data, cells=10_000).message
    assert "limit of 1 MB" in refusal(data, unpacked_bytes=1_000_000).message


def test_a_missing_library_names_its_extra(tmp_path, monkeypatch):
    (tmp_path / "pyarrow.py").write_text("raise ModuleNotFoundError(name='pyarrow')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "pip install 'cvdash[formats]'" in refusal(b"PAR1\x15").message
