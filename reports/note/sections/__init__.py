"""What each part of the note prints."""
