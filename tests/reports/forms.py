"""A PDF form as programs leave it once it is filled in."""

from io import BytesIO

import pydyf

# Left, bottom, right and top, on a page of 400 by 200 points.
FIELD = (20, 80, 380, 130)


def filled_form(value="PERMIT 4711", *, appearance=None, is_listed=True, xfa=False):
    """`appearance` is the text that was drawn for the field, if not its value. False draws none."""
    pdf, file = pydyf.PDF(), BytesIO()
    font = pydyf.Dictionary({"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"})
    resources = pydyf.Dictionary({"Font": pydyf.Dictionary({"Helv": font})})
    field = pydyf.Dictionary({"Type": "/Annot", "Subtype": "/Widget", "FT": "/Tx", "F": 4})
    field.update(T=pydyf.String("permit"), V=pydyf.String(value), DA=pydyf.String("/Helv 36 Tf 0 g"))
    field["Rect"] = pydyf.Array(FIELD)
    if appearance is not False:
        box = {"Subtype": "/Form", "BBox": pydyf.Array([0, 0, 360, 50]), "Resources": resources}
        text = value if appearance is None else appearance
        pdf.add_object(drawn := pydyf.Stream([f"BT /Helv 36 Tf 4 12 Td ({text}) Tj ET"], box))
        field["AP"] = pydyf.Dictionary({"N": drawn.reference})
    pdf.add_object(field)
    page = {"Type": "/Page", "Parent": pdf.pages.reference, "MediaBox": pydyf.Array([0, 0, 400, 200])}
    pdf.add_page(pydyf.Dictionary(page | {"Annots": pydyf.Array([field.reference])}))
    form = pydyf.Dictionary({"Fields": pydyf.Array([field.reference]), "DR": resources})
    if appearance is not None:
        form["NeedAppearances"] = "true"
    if xfa:
        pdf.add_object(template := pydyf.Stream(['<xdp:xdp xmlns:xdp="http://ns.adobe.com/xdp/"/>']))
        form["XFA"] = template.reference
    if is_listed:
        pdf.catalog["AcroForm"] = form
    pdf.write(file)
    return file.getvalue()
