"""The JSON formats as marshmallow schemas, for OpenAPI. To validate, use the `load_` functions of `ward`."""

from ward.schemas.options import OptionsSchema
from ward.schemas.rosters import AssignmentInputSchema, BaselineSchema
from ward.schemas.schedules import AssignmentSchema, EvaluationSchema, ScheduleSchema
from ward.schemas.search import GenerationSchema, NetworkSchema
from ward.schemas.wards import WardSchema

__all__ = [
    "AssignmentInputSchema",
    "AssignmentSchema",
    "BaselineSchema",
    "EvaluationSchema",
    "GenerationSchema",
    "NetworkSchema",
    "OptionsSchema",
    "ScheduleSchema",
    "WardSchema",
]
