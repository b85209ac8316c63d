# The layout of Notes. The widgets report their own sizes, and what is given here overrides those.

let text = text(width = 120..440.., height = 70..440.., weight = 0.05)
let title = title(width = 40..40.., grow_x = 1)
let files = files(weight = 0.2)

# The list of files is beside the text, above it, or behind a button.
let body = Either(
  Row(gap = 8,
    files(width = 150..190..260, height = 70..70.., grow_x = 0.2),
    Column(gap = 6, title, text),
  ),
  Column(cost = 600, gap = 6, files(width = 120..120.., height = 112, grow_y = 0), title, text),
  Column(cost = 800, gap = 6, Row(gap = 8, align = center, show_files, title), text),
)

Either(padding = 8,
  # With labels, the ribbon wraps.
  Column(gap = 8,
    HorizontalFlow(gap = 2, wrap = 1500,
      new, open, save, save_as, undo, redo, cut, copy, paste, select_all, find, heading, bullet, task,
    ),
    body,
  ),
  # With icons alone, it hides what matters least, or goes on down the side.
  Column(cost = 1750, gap = 8,
    HorizontalFlow(gap = 2, wrap = 9000, next = side,
      new_icon,
      open_icon(optional = 500),
      save_icon,
      save_as_icon(optional = 100),
      undo_icon, redo_icon, cut_icon, copy_icon, paste_icon,
      select_all_icon(optional = 50),
      find_icon(optional = 500),
      heading_icon(optional = 50),
      bullet_icon(optional = 50),
      task_icon(optional = 50),
      more(overflow = true),
    ),
    Row(gap = 6, side: VerticalFlow(cost = 250, gap = 2, wrap = 9000), body),
  ),
)
