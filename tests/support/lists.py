"""A calendar, a to-do list and a weather entity, as another integration would provide them."""

import asyncio
from datetime import date, datetime

from homeassistant.components.calendar import CalendarEntity, CalendarEvent
from homeassistant.components.todo import TodoItem, TodoItemStatus, TodoListEntity
from homeassistant.components.weather import WeatherEntity, WeatherEntityFeature
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util


def event(summary, start, end):
    """Return an event between two local times, or two days."""

    def moment(text):
        return (
            dt_util.as_local(datetime.fromisoformat(text))
            if " " in text
            else date.fromisoformat(text)
        )

    return CalendarEvent(moment(start), moment(end), summary)


class Calendar(CalendarEntity):
    entity_id = "calendar.family"
    _attr_should_poll = False
    event = None

    def __init__(self, *events):
        self.events, self.seconds, self.error, self.fetches = list(events), 0, None, 0

    async def async_get_events(self, hass, start_date, end_date):
        self.fetches += 1
        await asyncio.sleep(self.seconds)
        if self.error:
            raise self.error
        return [
            one
            for one in self.events
            if one.end_datetime_local > start_date and one.start_datetime_local < end_date
        ]


class Todo(TodoListEntity):
    entity_id = "todo.shopping"
    _attr_should_poll = False

    def __init__(self, *summaries):
        self._attr_todo_items = [
            TodoItem(text, text, TodoItemStatus.NEEDS_ACTION) for text in summaries
        ]

    def tick_off(self, summary):
        next(
            item for item in self.todo_items if item.summary == summary
        ).status = TodoItemStatus.COMPLETED
        self.async_write_ha_state()


class Weather(WeatherEntity):
    entity_id = "weather.garden"
    _attr_should_poll = False
    _attr_condition = "sunny"
    _attr_native_temperature_unit = "°C"
    _attr_supported_features = WeatherEntityFeature.FORECAST_DAILY

    def __init__(self, *days):
        self.days = days

    async def async_forecast_daily(self):
        return [
            {
                "datetime": dt_util.as_local(datetime.fromisoformat(f"{day} 12:00")).isoformat(),
                "condition": condition,
                "native_temperature": high,
                "native_templow": low,
            }
            for day, condition, high, low in self.days
        ]


async def provide(hass, entity):
    domain = entity.entity_id.partition(".")[0]
    assert await async_setup_component(hass, domain, {})
    await hass.data[domain].async_add_entities([entity])
    return entity
