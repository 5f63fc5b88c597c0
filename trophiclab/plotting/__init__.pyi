from .captions import show as show
from .style import COLOURS as COLOURS
from .style import shades as shades
from .style import use_style as use_style
