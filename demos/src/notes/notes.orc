# The layout of Notes. The widgets report their own sizes, and what is given here overrides those.
#
# Stage 1 drops the ribbon's labels. Stage 2 hides the tools that matter least, and puts the files above the text.
# Stage 3 puts them behind a button. The costs outweigh any squeeze of the text, so a stage comes only when it must.

let text = text(width = 120..440.., height = 70..440.., weight = 0.05)
let title = title(width = 40..40.., grow_x = 1)
let files = files(weight = 0.2)

let body = Either(
  Row(gap = 8,
    files(width = 150..190..260, height = 70..70.., grow_x = 0.2),
    Column(gap = 6, title, text),
  ),
  Column(show_stage = 2, cost = 20000, gap = 6,
    files(width = 120..120.., height = 112, grow_y = 0),
    title,
    text(height = 320..440..),
  ),
  Column(show_stage = 3, cost = 40000, gap = 6,
    Row(gap = 8, align = center, show_files, title),
    text(height = 40..440..),
  ),
)

Either(padding = 8,
  Column(gap = 8,
    HorizontalFlow(gap = 2, wrap = 1500, max_lines = 2, background = surface, border = border,
      new, open, save, save_as, undo, redo, cut, copy, paste, select_all, find, heading, bullet, task,
    ),
    body,
  ),
  # Where even the icons that are left do not fit, they go on down the side at stage 4.
  Column(show_stage = 1, cost = 20000, gap = 8,
    HorizontalFlow(gap = 2, max_lines = 1, next = side, background = surface, border = border,
      new_icon, open_icon, save_icon,
      save_as_icon(hide_stage = 2),
      undo_icon, redo_icon, cut_icon, copy_icon, paste_icon,
      select_all_icon(hide_stage = 2),
      find_icon,
      heading_icon(hide_stage = 2),
      bullet_icon(hide_stage = 2),
      task_icon(hide_stage = 2),
      more(overflow = true),
    ),
    Either(body, Row(show_stage = 4, cost = 60000, gap = 6, side: VerticalFlow(gap = 2, max_lines = 1), body)),
  ),
)
