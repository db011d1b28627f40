"""The Survey tab: prepare the cards, collect rankings, check them, and read the utilities."""

from orcap_app.ui.tabs.survey.check import MethodsPage, PeoplePage
from orcap_app.ui.tabs.survey.collect import CollectPage
from orcap_app.ui.tabs.survey.prepare import PreparePage
from orcap_app.ui.tabs.team import UtilitiesPage

PAGES = {
    "Prepare": PreparePage,
    "Collect": CollectPage,
    "Check people": PeoplePage,
    "Utilities": UtilitiesPage,
    "Check the fit": MethodsPage,
}
