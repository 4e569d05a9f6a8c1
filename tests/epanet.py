"""EPANET, through owa-epanet, as an independent solver of the same line."""

import os
from itertools import pairwise

import numpy as np
from epanet import toolkit as en


class Epanet:
    """An open EPANET model in L/s and metres."""

    def __init__(self, law, exponent, tight=True):
        self.project = project = en.createproject()
        self.law, self.exponent = law, exponent
        en.init(project, os.devnull, "", en.LPS, en.HW if law == "hazen-williams" else en.DW)
        en.setstatusreport(project, en.NO_REPORT)
        en.setoption(project, en.EMITEXPON, exponent)
        en.setoption(project, en.TRIALS, 500)
        if tight:
            en.setoption(project, en.ACCURACY, 1e-8)
            en.setoption(project, en.FLOWCHANGE, 1e-7)
        self.outlets, self.links = [], []

    def junction(self, name, elevation):
        index = en.addnode(self.project, name, en.JUNCTION)
        en.setjuncdata(self.project, index, float(elevation), 0, "")
        return index

    def reservoir(self, name, head):
        self.source = name
        en.addnode(self.project, name, en.RESERVOIR)
        self.set_head(head)

    def set_head(self, head):
        en.setnodevalue(self.project, en.getnodeindex(self.project, self.source), en.ELEVATION, float(head))

    def pipe(self, start, end, length, diameter, roughness, minor_loss=0.0):
        link = en.addlink(self.project, f"to-{end}", en.PIPE, start, end)
        roughness = roughness if self.law == "hazen-williams" else max(roughness * 1000, 1e-9)
        en.setpipedata(self.project, link, float(length), diameter * 1000, float(roughness), float(minor_loss))
        self.links.append(link)

    def outlet(self, name, k, fixed=False):
        index = en.getnodeindex(self.project, name)
        en.setnodevalue(self.project, index, en.BASEDEMAND if fixed else en.EMITTER, k * 1000)
        self.outlets.append(name)

    @classmethod
    def of(cls, line, inlet_pressure, tight=True):
        """The model of a line whose outlets share one exponent and lie apart."""
        outlets = line.outlets
        model = cls(line.friction, float(outlets.exponent[0]), tight)
        at = {float(distance): i for i, distance in enumerate(outlets.distance)}
        joints = [end for end in line.pipes.ends[:-1] if np.abs(outlets.distance - end).min() > 1e-6]
        points = sorted({0.0, *at, *(end for end in joints if end < outlets.distance[-1])})
        for number, distance in enumerate(points[1:], 1):
            model.junction(f"n{number}", line.ground.at(distance))
        model.reservoir("n0", inlet_pressure + line.ground.at(0.0))
        for number, (start, end) in enumerate(pairwise(points), 1):
            pipe = np.searchsorted(line.pipes.ends, (start + end) / 2)
            minor = outlets.loss_coefficient[at[end]] if end in at else 0
            diameter, roughness = line.pipes.diameter[pipe], line.pipes.roughness[pipe]
            model.pipe(f"n{number - 1}", f"n{number}", end - start, diameter, roughness, minor)
            if end in at:
                model.outlet(f"n{number}", outlets.k[at[end]], outlets.fixed[at[end]])
        return model

    def __enter__(self):
        en.openH(self.project)
        return self

    def __exit__(self, *_):
        en.closeH(self.project)
        en.deleteproject(self.project)

    def solve(self, warm=False):
        """`warm` goes straight on from the last solution."""
        if not warm:
            en.initH(self.project, en.INITFLOW)
        en.runH(self.project)

    def pressures(self):
        nodes = [en.getnodeindex(self.project, name) for name in self.outlets]
        value = en.getnodevalue
        return np.array([value(self.project, i, en.HEAD) - value(self.project, i, en.ELEVATION) for i in nodes])
