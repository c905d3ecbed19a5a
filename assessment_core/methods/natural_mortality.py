"""Rules of thumb for natural mortality. Each gives M a year."""

import math

from assessment_core.language import tr
from assessment_core.methods.values import above_zero, require


def m_pauly(l_inf_cm: float, k_per_year: float, temperature_c: float) -> float:
    """Pauly (1980), from total length and the mean temperature of the water. It was fitted to finfish."""
    above_zero(l_inf_cm=l_inf_cm, k=k_per_year)
    require(3 <= temperature_c <= 35, tr("'temperature' must lie between 3 and 35 degrees Celsius."))
    return (
        math.pow(10, -0.0066)
        * math.pow(l_inf_cm, -0.279)
        * math.pow(k_per_year, 0.6543)
        * math.pow(temperature_c, 0.4634)
    )


def m_rikhter_efanov(maturity_years: float) -> float:
    """Rikhter and Efanov (1976), from the age at which half are mature."""
    above_zero(maturity_age=maturity_years)
    m = 1.521 / math.pow(maturity_years, 0.72) - 0.155
    require(m > 0, tr("Rikhter and Efanov's formula gives no mortality for maturity after 23 years."))
    return m


def m_from_growth(k_per_year: float) -> float:
    """1.5 K, Jensen's (1996) ratio."""
    above_zero(k=k_per_year)
    return 1.5 * k_per_year
