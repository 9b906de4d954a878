{}
write_entity:
