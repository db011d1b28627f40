"""What a shift must promise and pay for the staff to agree."""
