"""Names that the whole integration shares."""

DOMAIN = "signs"
PAGE_SUBENTRY = "page"
