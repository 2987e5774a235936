"""An attached PDF, opened so that what was typed into its form is drawn with its pages."""

from pypdfium2 import PdfDocument, raw


class PdfWithFields(PdfDocument):  # type: ignore[misc]
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        # This build of PDFium draws only the ordinary fields that may stand beside such a form.
        self.is_xfa = super().get_formtype() in (raw.FORMTYPE_XFA_FULL, raw.FORMTYPE_XFA_FOREGROUND)
        # Before any page is loaded, or its fields stay blank.
        self.init_forms()

    def get_formtype(self) -> int:
        """Pages that were cut from a form keep their fields, though their new file lists none."""
        return int(raw.FORMTYPE_ACRO_FORM)
