"""The columns of each kind of entry. The admin's form, the import and the export all follow them."""

from collections.abc import Sequence

from hydraulics.formats.lists import PIPE_PRICE, Field, listed
from hydraulics.messages import gettext_noop as _

NAME = listed("name", _("Name"), "model|nombre|modelo|nome", "text")
_FLOW_LIMITS = (
    listed("min_flow_lps", _("Least flow"), "min flow|caudal minimo|vazao minima", "flow", "outlet_flow"),
    listed("max_flow_lps", _("Most flow"), "max flow|caudal maximo|vazao maxima", "flow", "outlet_flow"),
)
_PRESSURE_LIMITS = (
    listed("min_pressure_m", _("Least pressure"), "min pressure|presion minima|pressao minima", "pressure", "pressure"),
    listed("max_pressure_m", _("Most pressure"), "max pressure|presion maxima|pressao maxima", "pressure", "pressure"),
)
_BORE = listed("inner_diameter_mm", _("Bore"), "inner diameter|diametro interior|diametro interno", "small", "bore")
_PRICE = listed("price", _("Price"), "precio|preco", "number")
_CREDIT = (
    listed("generic", _("Generic"), "generico", "flag"),
    listed("source", _("Source"), "fuente|fonte", "text"),
    listed("notes", _("Notes"), "note|notas|nota", "text"),
)
COLUMNS: dict[str, tuple[Field, ...]] = {
    "sprinklers": (
        NAME,
        listed("role", _("Role"), "funcion|tipo", "text"),
        listed("k", "K", "coefficient|coeficiente", "number"),
        listed("nozzle_scale", _("Nozzle scale"), "escala de boquillas", "number"),
        listed("nozzles_mm", _("Nozzles"), "boquillas|bocais", "text"),
        listed("second_nozzle_mm", _("Second nozzle"), "fixed second nozzle|segunda boquilla", "small", "nozzle"),
        *_FLOW_LIMITS,
        *_PRESSURE_LIMITS,
        listed("rated_pressure_m", _("Rated pressure"), "presion nominal", "pressure", "pressure"),
        listed(
            "wetted_diameter_m",
            _("Wetted diameter at no flow"),
            "wetted diameter intercept|wetted diameter|diametro mojado",
            "length",
            "height",
        ),
        listed(
            "wetted_diameter_m_per_lps", _("Wetted diameter slope"), "wetted diameter|pendiente", "spread", "spread"
        ),
        listed("pattern", _("Pattern"), "patron|padrao", "text"),
        _PRICE,
        *_CREDIT,
    ),
    "regulators": (
        NAME,
        *_FLOW_LIMITS,
        listed("loss_m", _("Loss"), "perdida|perda", "pressure", "pressure"),
        _PRICE,
        *_CREDIT,
    ),
    "drippers": (
        NAME,
        listed("flow_lph", _("Nominal flow"), "flow|caudal|vazao", "flow", "drip_flow"),
        listed("nominal_pressure_m", _("Nominal pressure"), "presion nominal|pressao nominal", "pressure", "pressure"),
        listed("exponent", _("Exponent"), "x|exponente|expoente", "number"),
        listed("connection", _("Connection"), "conexion|conexao", "text"),
        *_PRESSURE_LIMITS,
        _BORE,
        listed("loss_coefficient", _("Loss coefficient"), "coeficiente de perdida", "number"),
        listed("cv", "Cv", "coefficient of variation", "number"),
        _PRICE,
        *_CREDIT,
    ),
    "pumps": (NAME, listed("points", _("Curve"), "curva|points", "text"), _PRICE, *_CREDIT),
    "pipes": (
        NAME,
        listed("use", _("Use"), "uso", "text"),
        _BORE,
        listed("hazen_williams_c", "C", "hazen williams c", "number"),
        listed("roughness_mm", _("Roughness"), "rugosidad|rugosidade", "small", "roughness"),
        listed("pressure_class_m", _("Pressure class"), "clase de presion", "pressure", "pressure"),
        PIPE_PRICE,
        *_CREDIT,
    ),
}
# A table may give a sprinkler's smallest and largest nozzle in place of the list. The steps are then 64ths.
NOZZLE_ENDS = (
    listed("min_nozzle_mm", _("Smallest nozzle"), "min nozzle", "small", "nozzle"),
    listed("max_nozzle_mm", _("Largest nozzle"), "max nozzle", "small", "nozzle"),
)
CHOICES = {
    "role": {"sprinkler": _("Sprinkler"), "end gun": _("End gun")},
    "pattern": {"elliptical": _("Elliptical"), "triangular": _("Triangular")},
    "connection": {"standard": _("Standard"), "large": _("Large"), "small": _("Small"), "in-line": _("In-line")},
    "use": {"pivot": _("Pivot"), "drip": _("Drip lateral"), "manifold": _("Manifold")},
}


def readable_columns(shelf: str) -> Sequence[Field]:
    return (*COLUMNS[shelf], *(NOZZLE_ENDS if shelf == "sprinklers" else ()))
