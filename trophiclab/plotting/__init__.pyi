from .captions import show as show
from .layout import level_layout as level_layout
from .networks import draw_network as draw_network
from .style import COLOURS as COLOURS
from .style import shades as shades
from .style import use_style as use_style
