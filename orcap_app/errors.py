"""Errors that are shown to the user as they are."""

from survey.errors import SurveyError


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""


USER_ERRORS = (InputError, SurveyError)
