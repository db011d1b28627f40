"""The error that conjoint analysis raises."""


class SurveyError(ValueError):
    """Cards or rankings that cannot be used. The message is written for the facilitator."""
