"""Approvals on paper for tests."""

from datetime import date

from django.utils import timezone

from assessments.register.reading.papers import read_paper
from assessments.register.services.paper_approvals import register, scan_of

PDF = b"%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\ntrailer\n<< /Root 1 0 R >>\n%%EOF\n"
IDLE = {"name": "Idle", "odh_class": 0, "odh_class_without_ventilation": 1, "phi": 2e-9}
FILLING = {"name": "Filling", "odh_class": 2}


def paper_tree(code="LAB-1", division="TD", **keys):
    return {
        "area": {"code": code, "name": "NMR suite", "division": division},
        "reference": "EN-253",
        "approved_on": "2021-03-25",
        "review_due": date(timezone.localdate().year + 2, 3, 25).isoformat(),
        "modes": [IDLE, FILLING],
        "gases": ["LN2", "Ar/CO2 80/20"],
        **keys,
    }


def file_paper(officer, code="LAB-1", pdf=PDF, **keys):
    paper = read_paper(paper_tree(code, **keys), timezone.localdate())
    return register(user=officer, papers=[(paper, pdf and scan_of(lambda: pdf))])[0]
