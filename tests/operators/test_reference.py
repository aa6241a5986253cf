import operator_reference


def test_the_operator_reference_has_not_drifted():
    written = operator_reference.PAGE.read_text(encoding="utf-8")
    assert written == operator_reference.render(), "run: python tests/operator_reference.py"
