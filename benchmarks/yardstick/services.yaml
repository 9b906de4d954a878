census:
write:
write_entity:
count_wakeups:
collections:
set_state:
change_often:
