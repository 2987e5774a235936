"""Lists of parts, and the tunnel that they go into."""

from base64 import b64encode
from pathlib import Path

VALVE_LIST = Path(__file__).parents[3] / "data" / "workbooks" / "valve-list.xlsx"
HEADINGS = "Tag,Type,Size,Fluid,Line,P (bara),T (K),Relieves to,Location"
VALVE = "HV1,Manual,DN15,N2,A,3,293,,Bay"
RELIEF = "PSV1,Relief,DN25,N2,A,3,293,Header,Bay"
DISC = "RD1,Burst disc,DN50,N2,A,3,293,Room,Bay"


def tunnel(code="TUN", **keys):
    area = {"code": code, "name": "Tunnel", "division": "TD", "volume": "600 x 5 x 4 m"}
    return {"format": "odh-assessment/1", "area": area, "components": [], **keys}


def csv_of(*rows, headings=HEADINGS):
    return "\n".join([headings, *rows]).encode()


def body(*rows, data=None, **more):
    return {"file": b64encode(data or csv_of(*rows)).decode(), **more}
