"""The usual English, Ukrainian and Russian names of columns and choices. ``|`` parts the spellings."""

from dataclasses import replace

from crankpress.studies.reading.fields import Field

# Headings of a table's columns, beside each key's own name.
HEADINGS = {
    "name": "press|press name|model|title|case|назва|найменування|модель|прес|варіант|название"
    "|наименование|имя|пресс|вариант|model no|model name",
    "type": "press type|тип|тип преса|тип пресу|тип пресса",
    "force": "nominal force|rated force|capacity|зусилля|номінальне зусилля|зусилля преса|сила"
    "|номінальна сила|усилие|номинальное усилие|усилие пресса|номинальная сила|Pн|Pном"
    "|tonnage|nominal pressure|pressure|max force|max capacity|pressing force|pressing capacity",
    "stroke": "slide stroke|stroke length|хід|хід повзуна|величина ходу|ход|ход ползуна|величина хода"
    "|length of stroke|max stroke|maximum stroke|найбільший хід|наибольший ход|максимальный ход|ход макс"
    "|adjustable stroke|регульований хід|регулируемый ход",
    "rate": "stroke rate|strokes per minute|strokes/min|spm|частота|частота ходів|частота ходів повзуна"
    "|число ходів|число ходів повзуна|кількість ходів|ходів за хвилину|частота ходов|частота ходов ползуна"
    "|число ходов|число ходов ползуна|количество ходов|ходов в минуту"
    "|strokes|stroke/min|stroke per minute|no of strokes|number of strokes|stroke number|stroke frequency"
    "|speed|stroke times",
    "scheme": "shaft scheme|схема|схема вала|схема валу",
    "nominal_angle": "номінальний кут|кут номінального зусилля|номинальный угол|угол номинального усилия|αн",
    "nominal_underrun": "rating point|rated tonnage point|tonnage rating point|tonnage point|capacity point"
    "|rating point above BDC|rating point above bottom|tonnage rated above bottom|distance above bottom"
    "|rated distance|nominal stroke|rated stroke|nominal force stroke|nominal pressure stroke|rated underrun"
    "|недохід|номінальний недохід|хід номінального зусилля|недоход|номинальный недоход"
    "|ход номинального усилия|расстояние до НМТ|відстань до НМТ|Sн",
    "rod_ratio": "коефіцієнт шатуна|коэффициент шатуна|λ",
    "friction": "коефіцієнт тертя|тертя|коэффициент трения|трение|μ",
    "stroke_use": "використання ходів|коефіцієнт використання ходів|использование ходов"
    "|коэффициент использования ходов",
    "continuous": "безперервний режим|непрерывный режим",
    "method": "метод",
    "shifts": "зміни|кількість змін|смены|число смен",
    "cranks": "кривошипи|кількість кривошипів|кривошипы|число кривошипов",
    "least_stroke": "min stroke|minimum stroke|найменший хід|наименьший ход|минимальный ход|ход мин",
    "work": "робота|робота за хід|работа|работа за ход",
    "load_graph": "графік навантаження|график нагрузки",
    "clutch": "муфта",
    "belt_life": "довговічність пасів|ресурс пасів|долговечность ремней|ресурс ремней",
    "journal_diameter": "діаметр опорної шийки|діаметр корінної шийки|диаметр опорной шейки"
    "|диаметр коренной шейки",
    "shaft_steel": "steel|сталь|сталь вала|матеріал вала|материал вала",
    "gear_stages": "кількість ступенів|число ступеней",
    "module_1": "модуль",
    "belt_section": "переріз паса|сечение ремня",
    "belt_count": "кількість пасів|число ремней",
    "motor_power": "потужність двигуна|мощность двигателя",
}
# The columns of a sweep's results that are no key of a brief.
RESULT_COLUMNS = (
    "case|status|outdated|mass_kg|binding_check|utilisation|gap|front_points|rated_force_kn|stored_energy_kj"
    "|least_permissible_force_kn|cost|empirical_journal_diameter_mm|assumed|reason|lightest_mass_kg"
)
# What those results hold in place of a table that a brief carried.
NOT_KEPT = "(not kept here)"
# Regular expressions for keys that every maker words differently, and that must not pass for notes.
_RATING_POINT = (
    r"\b(off|above|from|before) (the )?(bottom|b\.?d\.?c)|\brat(ed|ing) (at|dist)"
    r"|\b(rat(ed|ing)|tonnage|capacity)\b.* point|до н\.?м\.?т|недох[оі]д"
    r"|(при|точка|ход|хід|путь|шлях)\b.* н[оа]м[иі]нальн\w+ з?(уси|сил)"
)
PHRASES = {
    "nominal_underrun": _RATING_POINT,
    "nominal_angle": _RATING_POINT + r"|(угол|кут|angle)\W+(н[оа]м[иі]нальн|nominal|rated)",
    "rate": r"^(?!.*(single|intermittent|inching)).*\bspm\b",
}
LOAD_GRAPH_HEADINGS = {
    "travel": "S|stroke|slide travel|displacement|position|хід|хід повзуна|шлях|переміщення"
    "|переміщення повзуна|недохід|ход|ход ползуна|путь|перемещение|перемещение ползуна|недоход"
    "|distance|height|distance from BDC|height above BDC|distance from bottom|положення|положение",
    "angle": "α|φ|crank angle|position|crank position|degrees|кут|кут кривошипа|кут повороту|угол"
    "|угол кривошипа"
    "|угол поворота",
    "time": "t|elapsed time|час|время",
    "rate": "spm|speed|stroke rate|strokes per minute|частота ходів|частота ходов|число ходов",
    "force": "P|F|load|slide force|tonnage|зусилля|сила|навантаження|усилие|нагрузка",
}
# Regular expressions for what marks a monitor's column as one channel, or as the sum of all.
CHANNEL_PLACES = {
    "left": r"left|l[fr]?|[fr]l|л[еі]в\w*|слева|зліва",
    "right": r"right|r[fr]?|fr|прав\w*|справа",
    "front": r"front|[lr]f|f[lr]|передн\w*",
    "rear": r"rear|back|[lr]r|rl|задн\w*",
}
CHANNEL_NUMBER = r"(?:ch|channel|sensor|column|канал|датчик|стойка|стійка)\W?\d\d?"
TOTAL_WORDS = r"total|sum|Σ|сум+[аы]\w*|общ\w+|загальн\w+|всего|всього|разом|итого"
STROKE_NUMBER = r"(?:stroke|cycle|hit|shot|run|trial|ход|хід|цикл|удар)[ _#№]*(?:no\.? ?)?\d{1,4}"
# A monitor's thresholds are in the force's unit, but are no force on the slide.
LIMIT_WORDS = r"limits?|alarm|threshold|tolerance|set ?point|предел\w*|границ\w+|меж[аі]|уставк\w+|допуск"
# What a travel's heading says of its direction: up from the bottom, down from first touch, or the way moved.
HEIGHT_WORDS = r"height|bdc|bottom|недох[оі]д|в[иы]сота|нмт"
DEPTH_WORDS = r"extension|depth|penetration|deformation|compress|crosshead|гл[иу]бина|деформац"
MOVEMENT_WORDS = r"displacement|переміщення|перемещение"
MOTOR_HEADINGS = {
    "name": "designation|model|type|motor|motor type|тип|тип двигуна|двигун|назва|модель|позначення"
    "|тип двигателя|двигатель|название|обозначение|типоразмер|frame|frame size",
    "power": "P|Pн|P2|Pn|N|rated power|output|output power|потужність|номінальна потужність|мощность"
    "|номинальная мощность",
    "speed": "n|nн|rated speed|full load speed|full load rpm|rpm|частота обертання"
    "|номінальна частота обертання|оберти|частота вращения"
    "|номинальная частота вращения|обороты",
    "mass": "m|weight|маса|вага|масса|вес",
    "breakdown_ratio": "breakdown torque|breakdown torque ratio|pull-out torque|Tmax/Tn|Tb/Tn|Mmax/Mn|Mk/Mn"
    "|Mmax/Mн|Mмакс/Mн|Mmax/Mном|Mмакс/Mном|кратність максимального моменту|кратность максимального момента",
    "radial_load": "Fr|radial force|permissible radial load|permitted radial load|overhung load"
    "|радіальне навантаження|допустиме радіальне навантаження|радиальная нагрузка"
    "|допустимая радиальная нагрузка",
}
CLUTCH_HEADINGS = {
    "name": "designation|model|type|size|unit|тип|типорозмір|назва|модель|позначення|типоразмер|название"
    "|обозначение",
    "torque": "clutch torque|static torque|static clutch torque|transmittable torque|момент муфти"
    "|крутний момент|крутний момент муфти|момент муфты|крутящий момент|крутящий момент муфты",
    "brake_torque": "braking torque|dynamic brake torque|момент гальма|гальмівний момент|момент тормоза"
    "|тормозной момент",
    "diameter": "D|outside diameter|outer diameter|діаметр|зовнішній діаметр|диаметр|наружный диаметр",
    "length": "L|overall length|width|довжина|ширина|длина",
    "inertia": "J|moment of inertia|internal inertia|WR2|WK2|момент інерції|момент инерции",
    "mass": "m|weight|маса|вага|масса|вес",
    "speed": "n|nmax|max speed|maximum speed|max rpm|частота обертання|найбільша частота обертання"
    "|максимальна частота обертання|частота вращения|наибольшая частота вращения"
    "|максимальная частота вращения",
    "bore": "d|dmax|max bore|maximum bore|bore diameter|отвір|діаметр отвору|найбільший отвір|отверстие"
    "|диаметр отверстия|наибольшее отверстие",
    "faces": "z|friction faces|friction surfaces|поверхні тертя|кількість поверхонь тертя|поверхности трения"
    "|число поверхностей трения",
}
BEARING_HEADINGS = {
    "series": "серія|серия",
    "designation": "name|bearing|bearing number|bearing no|model|позначення|підшипник|обозначение|подшипник"
    "|part number|part no|number|номер",
    "kind": "type|bearing type|тип|тип підшипника|тип подшипника",
    "bore": "d|bore diameter|внутрішній діаметр|внутренний диаметр",
    "outside": "D|outside diameter|outer diameter|зовнішній діаметр|наружный диаметр",
    "width": "B|ширина",
    "dynamic_rating": "C|Cr|dynamic|dynamic load rating|dynamic load|динамічна вантажність"
    "|динамічна вантажопідйомність"
    "|динамическая грузоподъемность",
    "static_rating": "C0|C0r|Co|Cor|static|static load rating|static load|статична вантажність"
    "|статична вантажопідйомність"
    "|статическая грузоподъемность",
    "mass": "m|weight|маса|вага|масса|вес",
}
# A line that heads a group of bearings whose life is not calculated here.
OTHER_BEARINGS = (
    r"^(?!.*(\d| and |,)).*(cylindrical|needle|thrust|angular|self.align|toroidal"
    r"|цил[иі]ндр|игольч|голчаст|упорн)"
)

# Other names of choices. The same word means the same under every key.
CHOICES = {
    "open-one-column": "одностояковий|відкритий одностояковий|одностоечный|открытый одностоечный",
    "open-two-column": "двостояковий|відкритий двостояковий|двухстоечный|открытый двухстоечный",
    "closed": "закритий|закрита|закрытый|закрытая",
    "trimming": "обрізний|обрезной",
    "drawing": "витяжний|вытяжной",
    "hot-forging": "КГШП|гарячештампувальний|горячештамповочный",
    "upsetter": "ГКМ|горизонтально-кувальна машина|горизонтально-ковочная машина",
    "coining": "knuckle-joint|карбувальний|чеканочный",
    "automatic": "автомат|прес-автомат|пресс-автомат",
    "shears": "ножиці|ножницы",
    "any": "будь-яка|любая",
    "full": "повний|полный",
    "handbook": "довідник|справочник",
    "hinged": "шарнірні|шарнирные",
    "elastic": "пружні|упругие",
    "open": "відкрита|открытая",
    "spur": "прямозуба|прямозубі|прямозубая|прямозубые",
    "helical": "косозуба|косозубі|косозубая|косозубые",
    "herringbone": "шевронна|шевронні|шевронная|шевронные",
    "disc": "disk|дискова|дисковая",
    "cone": "конусна|конусная",
    "jaw": "кулачкова|кулачковая",
    "none": "немає|нет",
    "shear-pin": "зі зрізним штифтом|со срезным штифтом",
    "friction": "фрикційна|фрикционная",
    "ball": "deep groove ball|deep groove|кульковий|шариковый",
    "spherical": "spherical roller|сферичний|сферический|роликовий сферичний|роликовый сферический",
    "tapered": "tapered roller|taper roller|конічний|конический|роликовий конічний|роликовый конический",
}
CHOICE_ALIASES = {alias: key for key, aliases in CHOICES.items() for alias in aliases.split("|")}


def titled(headings: dict[str, str], *fields: Field) -> tuple[Field, ...]:
    """The fields with their other headings."""
    return tuple(
        replace(field, titles=tuple(filter(None, headings.get(field.name, "").split("|"))))
        for field in fields
    )
