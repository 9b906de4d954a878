census:
write:
write_entity:
