# SPDX-License-Identifier: GPL-2.0
# A driver that does not exist, with one small call for each common handler. It
# keeps the recordings and the fuzzers' seeds short.
format 1
versions 1.0

escape 0x1 NEW_CLIENT size=12 nodes=ctl caps=compute handler=alloc_client
	hide wanted at=0 size=4 role=source
	value client at=4 size=4 role=object
	status status at=8 size=4
escape 0x2 NEW_OBJECT size=32 nodes=ctl caps=compute handler=alloc
	owner client at=0 size=4
	object parent at=4 size=4 role=parent
	object object at=8 size=4 role=object
	value class at=12 size=4 role=key
	params params at=16 size=8 table=class
	status status at=24 size=4
escape 0x3 FREE size=12 nodes=ctl caps=compute handler=free
	owner client at=0 size=4
	object object at=4 size=4 role=object
	status status at=8 size=4
escape 0x4 CONTROL size=32 nodes=ctl caps=compute handler=control
	owner client at=0 size=4
	object object at=4 size=4 role=object
	value number at=8 size=4 role=key
	value size at=12 size=4 role=length
	params params at=16 size=8 table=control
	status status at=24 size=4
escape 0x5 COPY size=24 nodes=ctl caps=compute handler=dup
	owner client at=0 size=4
	object parent at=4 size=4 role=parent
	object object at=8 size=4 role=object
	client from at=12 size=4 role=source_client
	object original at=16 size=4 link=12 role=source
	status status at=20 size=4
escape 0x6 MAP size=40 nodes=ctl caps=compute handler=map
	owner client at=0 size=4
	object device at=4 size=4 role=parent
	object object at=8 size=4 role=object
	fd file at=12 size=4 role=file
	value address at=16 size=8 role=address
	value length at=24 size=8 role=length
	status status at=32 size=4
escape 0x7 UNMAP size=24 nodes=ctl caps=compute handler=unmap
	owner client at=0 size=4
	object object at=4 size=4 role=object
	value address at=8 size=8 role=address
	status status at=16 size=4
escape 0x8 PIN size=40 nodes=ctl caps=compute handler=alloc
	owner client at=0 size=4
	object parent at=4 size=4 role=parent
	object object at=8 size=4 role=object
	pin pages at=16 size=8 stride=12 mask=0x1 value=0x1 link=24
	status status at=32 size=4
escape 0x9 LISTEN size=12 nodes=ctl caps=compute handler=os_event
	owner client at=0 size=4
	value key at=4 size=4 role=key
	status status at=8 size=4
escape 0xa TAKE_EVENT size=16 nodes=ctl caps=compute handler=event_data
	buffer event at=0 size=16 count=1 role=data
	value more at=8 size=4 role=result
	status status at=12 size=4
uvm 0x1 NEW_RANGE size=24 nodes=uvm caps=compute handler=uvm_make
	value address at=0 size=8 role=address
	value length at=8 size=8 role=length
	status status at=16 size=4
uvm 0x2 FREE_RANGE size=16 nodes=uvm caps=compute handler=uvm_free
	value address at=0 size=8 role=address
	status status at=8 size=4
control 0x1 LIST_PROCESSES size=20 caps=compute
	pid pids at=4 size=4 count=4 stride=4 link=0 flags=out
control 0x2 COMPARE size=8 caps=compute
	client other at=0 size=4
class 0x1 DEVICE size=4 nodes=ctl caps=compute
	gpu gpu at=0 size=4 as=instance
class 0x2 MEMORY size=8 nodes=ctl caps=compute flags=mappable
	charge size at=0 size=8 granule=65536 memory=video
