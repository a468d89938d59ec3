"""Each paper as a declaration: its shear-lag coefficients, its curvature assumption, and what it derived."""

from collections.abc import Set
from dataclasses import dataclass
from typing import Literal

from bondline.beam.features import Feature

Theory = Literal["equal curvatures", "different curvatures", "exact", "high order"]
EQUAL: Theory = "equal curvatures"
DIFFERENT: Theory = "different curvatures"


@dataclass(frozen=True)
class Paper:
    """The adhesive's shear compliance is 1/K = ta/Ga + c1·t1/G1 + c2·t2/G2."""

    c1: float
    c2: float
    theory: Theory
    derived: Set[Feature] | None
    """What the paper covers besides a uniform load on a rectangle; None for a model that is from no paper."""
    citation: str
    uses_xi: bool = False
    """Whether c1 is multiplied by the section's shear-lag factor ξ."""
    reverses_prestress: bool = False
    """Whether the paper's tables take a prestress with the other sign."""

    @property
    def equations(self) -> tuple[object, ...]:
        """The same for models that always coincide."""
        return self.c1, self.c2, self.theory, self.uses_xi


MODELS = {
    "smith-teng-2001": Paper(
        c1=0,
        c2=0,
        theory=EQUAL,
        derived={Feature.POINT_LOADS, Feature.NARROW_PLATE, Feature.I_SECTION, Feature.T_SECTION, Feature.BOX_SECTION},
        citation="Smith, S.T. and Teng, J.G. (2001). Interfacial stresses in plated beams. Engineering Structures"
        " 23(7), 857-871.",
    ),
    "tounsi-2006": Paper(
        c1=1 / 3,
        c2=1 / 3,
        theory=EQUAL,
        derived={Feature.POINT_LOADS, Feature.NARROW_PLATE},
        citation="Tounsi, A. (2006). Improved theoretical solution for interfacial stresses in concrete beams "
        "strengthened with FRP plate. International Journal of Solids and Structures 43, 4154-4174.",
    ),
    "kerboua": Paper(
        c1=1 / 3,
        c2=1 / 3,
        theory=EQUAL,
        derived={Feature.NARROW_PLATE, Feature.TEMPERATURE},
        citation="Kerboua, B., Adda Bedia, E.A. and Kotbi, M. (undated). Impact des propriétés mécaniques, "
        "géométriques et thermiques des matériaux sur les contraintes d'interface, des structures "
        "renforcées par composites.",
    ),
    "tounsi-2009": Paper(
        c1=1 / 4,
        c2=5 / 12,
        theory=EQUAL,
        derived={Feature.POINT_LOADS, Feature.NARROW_PLATE, Feature.I_SECTION},
        uses_xi=True,
        citation="Tounsi, A., Hassaine Daouadji, T., Benyoucef, S. and Adda Bedia, E.A. (2009). Interfacial "
        "stresses in FRP-plated RC beams: effect of adherend shear deformations. International Journal "
        "of Adhesion and Adhesives 29, 343-351.",
    ),
    "brahim-2025": Paper(
        c1=1 / 4,
        c2=5 / 12,
        theory=EQUAL,
        derived={Feature.POINT_LOADS, Feature.NARROW_PLATE, Feature.I_SECTION, Feature.PRESTRESS},
        uses_xi=True,
        citation="Brahim, A., Guenaneche, B., Youb, O., Bennaceur, S.M. and Amara, K. (2025). Investigating "
        "interfacial stresses and bending behavior in beams strengthened with bonded prestressed FRP "
        "plates.",
    ),
    "daouadji-2016": Paper(
        c1=1 / 4,
        c2=0,
        theory=EQUAL,
        derived={Feature.POINT_LOADS, Feature.NARROW_PLATE, Feature.I_SECTION, Feature.LAMINATE},
        uses_xi=True,
        citation="Hassaine Daouadji, T., Hadji, L., Ait Amar Meziane, M. and Bekki, H. (2016). Elastic analysis "
        "effect of adhesive layer characteristics in steel beam strengthened with a fiber-reinforced "
        "polymer plates.",
    ),
    "chergui-2019": Paper(
        c1=0,
        c2=1 / 3,
        theory=EQUAL,
        derived={Feature.NARROW_PLATE, Feature.DAMAGE, Feature.LAMINATE, Feature.PRESTRESS},
        reverses_prestress=True,
        citation="Chergui, S., Hassaine Daouadji, T., Hamrat, M., Boulekbache, B., Bougara, A., Abbes, B. and "
        "Amziane, S. (2019). Interfacial stresses in damaged RC beams strengthened by externally bonded "
        "prestressed GFRP laminate plate: analytical and numerical study.",
    ),
    "hao-2010": Paper(
        c1=0,
        c2=0,
        theory=DIFFERENT,
        derived=set(),
        citation="Hao, S.W., Li, Y.Y., Sun, J., Liu, Q., Wang, B. and Yang, H.Z. (2010). A coupling solution for "
        "interfacial stresses in a plated beam. Journal of Strain Analysis for Engineering Design 45(7),"
        " 513-521.",
    ),
    "hao-2012": Paper(
        c1=1 / 4,
        c2=5 / 12,
        theory=DIFFERENT,
        derived={Feature.TEMPERATURE, Feature.PRESTRESS},
        citation="Hao, S.-W., Liu, Y. and Liu, X.-D. (2012). Improved interfacial stress analysis of a plated beam.",
    ),
    "coupled-exact": Paper(
        c1=0,
        c2=0,
        theory="exact",
        derived=None,
        citation="Eq. 49 of Hao, Liu and Liu (2012), solved exactly for the finite plate, without shear lag.",
    ),
    "high-order": Paper(
        c1=0,
        c2=0,
        theory="high order",
        derived=None,
        citation="Least complementary energy with an elastic adhesive layer, whose ends are free of shear; solved"
        " exactly for the finite plate.",
    ),
}
CALIBRATED = "calibrated"
SHEAR_LAG = "shear-lag"
CITATIONS = {name: model.citation for name, model in MODELS.items()} | {
    CALIBRATED: "The high-order model's peaks with a correction fitted to Bondline's own FE solutions.",
    SHEAR_LAG: "The elastic shear-lag solution of a lap joint, known as Volkersen's, with free strains.",
}
ALL_MODELS = tuple(sorted([*MODELS, CALIBRATED], key=lambda name: name == "high-order"))
"""Those for a beam, in the order of columns in results, where a new model comes last."""
