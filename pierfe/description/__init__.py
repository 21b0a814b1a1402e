"""The tables of a description, for building one in Python. Each takes the keys that a TOML file gives it."""

from pierfe.description.analyses import Static
from pierfe.description.blocks import (
    Block,
    Corrosion,
    FixedPoint,
    Override,
    Piles,
    Segment,
    Spacing,
    Survey,
    SurveyedPile,
)
from pierfe.description.boring import BoringLog
from pierfe.description.bridge import Bridge, FloatingPiers, GirderLoad, InfluenceLines, PierForce, WaveResponse
from pierfe.description.checks import CheckOverride, Checks
from pierfe.description.connections import Joint, Springs, Support
from pierfe.description.decks import RigidDeck
from pierfe.description.earthquake import GroundMotion, Modal, ResponseSpectrum, Spectrum
from pierfe.description.loads import PointLoad, Seismic, SelfWeight
from pierfe.description.pier import Description
from pierfe.description.pushover import Demand, Limit, Pushover
from pierfe.description.records import Record
from pierfe.description.sections import (
    BarCage,
    BarRing,
    FilledPipe,
    General,
    HSection,
    Material,
    Pipe,
    Rectangle,
    Round,
    StiffnessFactors,
)
from pierfe.description.site import Site
from pierfe.description.soil import (
    ApiClay,
    ApiSand,
    ApiTip,
    AxialLinear,
    AxialTable,
    Chang,
    CurveAtDepth,
    LateralTable,
    Layer,
    NoResistance,
    PhriC,
    PhriS,
    ShaftClay,
    ShaftSand,
)
from pierfe.description.spreading import GroundDisplacement
from pierfe.description.waves import Growth, Morison, UpliftPulse, WaveTrain, WaveUplift

__all__ = [
    "ApiClay",
    "ApiSand",
    "ApiTip",
    "AxialLinear",
    "AxialTable",
    "BarCage",
    "BarRing",
    "Block",
    "BoringLog",
    "Bridge",
    "Chang",
    "CheckOverride",
    "Checks",
    "Corrosion",
    "CurveAtDepth",
    "Demand",
    "Description",
    "FilledPipe",
    "FixedPoint",
    "FloatingPiers",
    "General",
    "GirderLoad",
    "GroundDisplacement",
    "GroundMotion",
    "Growth",
    "HSection",
    "InfluenceLines",
    "Joint",
    "LateralTable",
    "Layer",
    "Limit",
    "Material",
    "Modal",
    "Morison",
    "NoResistance",
    "Override",
    "PhriC",
    "PhriS",
    "PierForce",
    "Piles",
    "Pipe",
    "PointLoad",
    "Pushover",
    "Record",
    "Rectangle",
    "ResponseSpectrum",
    "RigidDeck",
    "Round",
    "Segment",
    "Seismic",
    "SelfWeight",
    "ShaftClay",
    "ShaftSand",
    "Site",
    "Spacing",
    "Spectrum",
    "Springs",
    "Static",
    "StiffnessFactors",
    "Support",
    "Survey",
    "SurveyedPile",
    "UpliftPulse",
    "WaveResponse",
    "WaveTrain",
    "WaveUplift",
]
