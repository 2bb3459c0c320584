# SPDX-License-Identifier: GPL-2.0
"""Prints what pynvml says of the system and of each GPU, one answer a line.

Every query that needs nothing but the GPU is made, and an error is an answer too.
"""

import ctypes
import inspect

import pynvml


def plain(value):
    """The value without addresses, which differ from run to run."""
    if isinstance(value, ctypes.Structure):
        return {name: plain(getattr(value, name)) for name, *_ in value._fields_}
    if isinstance(value, list | tuple | ctypes.Array):
        return [plain(item) for item in value]
    if isinstance(value, int | float | str | bytes):
        return value
    if isinstance(value, ctypes._SimpleCData):
        return value.value
    if isinstance(value, pynvml.nvmlFriendlyObject):
        return plain(sorted(vars(value).items()))
    return type(value).__name__


def ask(label, query, *arguments):
    try:
        answer = plain(query(*arguments))
    except pynvml.NVMLError as error:
        answer = f"error: {error}"
    print(label, query.__name__, answer)


def queries(prefix, count):
    for name, query in sorted(vars(pynvml).items()):
        if name.startswith(prefix):
            parameters = inspect.signature(query).parameters.values()
            if sum(each.default is each.empty for each in parameters) == count:
                yield query


pynvml.nvmlInit()
for query in queries("nvmlSystemGet", 0):
    ask("system", query)
for index in range(pynvml.nvmlDeviceGetCount()):
    gpu = pynvml.nvmlDeviceGetHandleByIndex(index)
    ask(index, pynvml.nvmlDeviceGetTemperature, gpu, pynvml.NVML_TEMPERATURE_GPU)
    for query in queries("nvmlDeviceGet", 1):
        if "HandleBy" not in query.__name__:
            ask(index, query, gpu)
pynvml.nvmlShutdown()
