"""Reading survey files, and the tables that come with the package."""

from cvdash.surveys.bundled import DATASETS, Dataset
from cvdash.surveys.errors import SurveyError, SurveyQuestion
from cvdash.surveys.options import NONE, Limits
from cvdash.surveys.reader import read_survey
from cvdash.surveys.survey import Survey, Wave

__all__ = ["DATASETS", "NONE", "Dataset", "Limits", "Survey", "SurveyError", "SurveyQuestion", "Wave", "read_survey"]
