census:
write:
write_entity:
count_wakeups:
collections:
