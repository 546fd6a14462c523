"""A function's name from a file's stem: the stem itself, unless the language would refuse it."""

import keyword
import re
import unicodedata
from collections.abc import Callable

from ...errors import quoted
from ...notices import Notice
from ...numerals import listed
from ..job import Job, distinct

_MATH = """
    acos acosh asin asinh atan atan2 atanh cabs carg cbrt ceil cexp cimag clog conj copysign cos
    cosh cpow creal csqrt drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma fmax fmin
    fmod fpclassify frexp gamma hypot ilogb isfinite isinf isnan isnormal j0 j1 jn ldexp lgamma
    llrint llround log log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nexttoward
    pow pow10 remainder remquo rint round scalb scalbln scalbn signbit significand sin sincos sinh
    sqrt tan tanh tgamma trunc y0 y1 yn ccos csin ctan ccosh csinh ctanh cacos casin catan cproj
"""
_WORDS = """
    alignas alignof asm auto bool break case char const constexpr continue default do double else
    enum extern false float for goto if inline int long nullptr register restrict return short
    signed sizeof static struct switch true typedef typeof union unsigned void volatile while
    catch class delete friend namespace new operator private public template this throw try using
    main linux unix EOF HUGE_VAL INFINITY NAN NULL M_E M_PI double_t float_t size_t signgam errno
    abort abs assert atof atoi atol bsearch calloc clock close div exit free getenv index labs
    llabs malloc open qsort raise rand random read realloc remove rename signal sleep system time
    write fclose fopen fprintf fputc fputs fread fscanf fwrite getc getchar gets printf putc putchar
    puts scanf snprintf sprintf sscanf stderr stdin stdout memchr memcmp memcpy memmove memset
    strcat strchr strcmp strcpy strlen strncmp strncpy strstr isalnum isalpha isdigit islower
    isprint isspace isupper tolower toupper
"""
_TAKEN_IN_C = {*_WORDS.split(), *(name + kind for name in _MATH.split() for kind in ("", "f", "l"))}

_CPP = """
    and and_eq bitand bitor char8_t char16_t char32_t co_await co_return co_yield compl concept
    const_cast consteval constinit decltype dynamic_cast explicit export mutable noexcept not not_eq
    or or_eq protected reinterpret_cast requires static_assert static_cast std thread_local typeid
    typename virtual wchar_t xor xor_eq
"""
# The names in avr-libc and Arduino.h that a curve might be given, and the families of macros.
_ARDUINO = """
    analogRead analogReference analogWrite bit bitClear bitRead bitSet bitToggle bitWrite boolean
    byte cli constrain degrees delay delayMicroseconds digitalRead digitalWrite ffs highByte init
    interrupts itoa loop lowByte ltoa makeWord map max micros millis min noInterrupts noTone pinMode
    pulseIn radians randomSeed sei setup shiftIn shiftOut sq square squaref tone utoa word yield
    Print Printable Serial Stream String CHANGE DEC DEFAULT DISPLAY EULER EXTERNAL F FALLING HEX BIN
    HALF_PI HIGH INPUT INTERNAL LOW OCT OUTPUT PI PROGMEM RISING SERIAL TWO_PI DEG_TO_RAD RAD_TO_DEG
    MISO MOSI SCK SCL SDA SE SP SPH SPL SREG SS feof ferror offsetof reti u8 u16 u32
"""
_MACROS = r"A\d\d?|B[01]{1,8}|ADC[\dHLW]?|(P|PIN|PORT|DDR?)[A-L]\d?|(OCR|ICR|TCNT|TCCR|INT)\d[A-C]?"
_ON_ARDUINO = re.compile("|".join([*_ARDUINO.split(), _MACROS, r"u?int\w+_t"]))


def c_name(stem: str) -> str:
    """A name that C++ and an Arduino sketch can use too."""
    name = standard_c_name(stem)
    return f"{name}_curve" if is_cpp_keyword(name) or _ON_ARDUINO.fullmatch(name) else name


def is_cpp_keyword(name: str) -> bool:
    return name in _CPP.split()


def standard_c_name(stem: str) -> str:
    """Keywords and the standard library's names are taken."""
    name = _identifier(stem)
    return f"{name}_curve" if name in _TAKEN_IN_C else name


def python_name(stem: str) -> str:
    fit = stem.isidentifier() and stem[0] != "_" and unicodedata.is_normalized("NFKC", stem)
    name = stem if fit else _identifier(stem)
    return f"{name}_curve" if keyword.iskeyword(name) else name


def functions(job: Job, named: Callable[[str], str]) -> list[tuple[str, Job]]:
    """The stem and the job of each function in a file. Among several curves it is STEM_NAME."""
    if not job.options.all_curves:
        return [(job.options.name, job)]
    names, jobs = zip(*job.each_curve(), strict=True)
    stems = distinct((named(f"{job.options.name}_{name}") for name in names), "{}_{}")
    job.note(f"The {'functions are' if stems[1:] else 'function is'} {listed(stems)}.")
    return list(zip(stems, jobs, strict=True))


def renaming(stem: str, name: str, language: str) -> list[Notice]:
    """The notice that the function is not named for its file, if it is not."""
    if name == stem:
        return []
    return [Notice(f"{quoted(stem)} cannot name a function in {language}, so it is called {name}.")]


def _identifier(stem: str) -> str:
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", stem) if not unicodedata.combining(c)
    )
    name = re.sub(r"[^A-Za-z0-9_]+", "_", letters).lstrip("_") or "curve"
    return f"curve_{name}" if name[0].isdigit() else name
